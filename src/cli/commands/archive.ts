import { Option, type Command } from 'commander'
import type { NightToImport } from '../../core/archive/queue'
import { UserError } from '../../core/errors'
import type { NightChoices } from '../../core/model/import'
import { counted } from '../../core/words'
import { readListedNight, writeNightList } from '../../library/archive/night-list'
import { addToQueue, clearQueue, retryFailed } from '../../library/archive/queue'
import { readQueue } from '../../library/archive/queue-file'
import { packNight } from '../../library/bundles/pack-night'
import { FileError } from '../../library/files/file-errors'
import { filesOfOneNight, findNights, type FoundNights } from '../../library/night/find-nights'
import { libraryExists, type Library } from '../../library/store/library'
import { withRememberedChoices } from '../../library/store/settings'
import { NIGHT_COMMAND, answerQueue } from '../archive-process'
import { checkFinished, nightsToImport, printQueue, whileLocked } from '../archive-queue'
import { withPatientOptions, withQueueOptions, workOnQueue } from '../archive-queue'
import type { PatientOptions, QueueOptions } from '../archive-queue'
import { choicesOf, command, inLibrary, libraryCommand, numberIn } from '../options'
import { someText, withNightOptions } from '../options'
import type { ChoiceOptions, CommonOptions, LibraryOptions } from '../options'
import { asJob, print, warn } from '../terminal'

const BUSY = 'The app, or another command, is working on this library’s queue.'

type ListOptions = LibraryOptions & ChoiceOptions & PatientOptions & { out: string }

interface PackOptions extends CommonOptions, ChoiceOptions {
  out: string
  patient?: string
  list?: string
  line?: number
}

/** What `stertor import` does with more than one night or bundle. */
export async function importArchive(
  library: Library,
  given: readonly string[],
  found: FoundNights,
  options: QueueOptions & ChoiceOptions & PatientOptions,
): Promise<void> {
  const { nights, leftOut } = await nightsToImport(
    library,
    given,
    found,
    choicesOf(options),
    options,
  )
  const added = await asJob((job) => addToQueue(library, given, nights, job))
  if (!(await whileLocked(library, () => workOnQueue(library, options))))
    throw new UserError(`${BUSY} These nights were added to it: see stertor queue --status.`)

  // Another folder's failures are not this command's.
  const keys = new Set(added.map(({ key }) => key))
  const queue = readQueue(library)
  const own = { ...queue, failed: queue.failed.filter(({ key }) => keys.has(key)) }
  printQueue(own, options, { leftOut })
  checkFinished(own)
}

async function manageQueue(
  library: Library,
  options: QueueOptions & { status?: boolean; retry?: boolean; clear?: boolean },
): Promise<void> {
  if (options.status) return printQueue(readQueue(library), options)
  const work = async (): Promise<void> => {
    if (options.clear) clearQueue(library)
    if (options.retry) retryFailed(library, null)
    await workOnQueue(library, options)
  }
  if (!(await whileLocked(library, work))) throw new UserError(`${BUSY} Wait, or stop it there.`)
  const queue = readQueue(library)
  printQueue(queue, options)
  checkFinished(queue)
}

/** A job has no library to ask, so the list carries all that an import would have taken from one. */
async function listNights(
  library: Library | null,
  given: string[],
  options: ListOptions,
): Promise<void> {
  const choices = library ? withRememberedChoices(library, choicesOf(options)) : choicesOf(options)
  const found = await asJob((job) => findNights(given, choices, job, 'skip'))
  if (found.nights.length === 0) {
    const { path = given[0], why = 'it holds no video, sound or EDF. Check the folder.' } =
      found.skipped.find(({ isDamaged }) => isDamaged) ?? {}
    throw new FileError(path, why)
  }
  const { nights, leftOut } = await nightsToImport(library, given, found, choices, options)
  writeNightList(options.out, nights)
  print(options, { file: options.out, nights: nights.length, leftOut }, () => [
    `Wrote ${counted(nights.length, 'night')} to ${options.out}, one on each line.`,
  ])
}

async function nightOf(given: string[], choices: NightChoices): Promise<NightToImport> {
  const { paths, skipped } = await asJob((job) => filesOfOneNight(given, choices, job))
  warn(skipped.map(({ path, why }) => `${path} was left out: ${why}`))
  return { paths, choices }
}

async function pack(given: string[], options: PackOptions, self: Command): Promise<void> {
  const { list, line, patient } = options
  const isListed = list !== undefined && line !== undefined
  if (given.length > 0 ? (list ?? line) !== undefined : !isListed)
    self.error('error: give a night’s files or folder, or else --list with --line')
  const night = isListed
    ? readListedNight(list, line)
    : await nightOf(given, { ...choicesOf(options), patient })
  const packed = await asJob((job) => packNight(night, options.out, job))
  print(options, packed, () => [`${packed.isNew ? 'Wrote' : 'Already had'} ${packed.file}.`])
}

export function addArchiveCommands(program: Command): void {
  withQueueOptions(libraryCommand(program, 'queue', 'go on with the import of an archive'))
    .addOption(new Option('--status', 'only say how far it is').conflicts(['retry', 'clear']))
    .addOption(new Option('--retry', 'try the failed nights again').conflicts('clear'))
    .option('--clear', 'forget the nights that wait or failed')
    .action((options: QueueOptions) =>
      inLibrary(options, (library) => manageQueue(library, options)),
    )

  program
    .command(NIGHT_COMMAND, { hidden: true })
    .requiredOption('--library <dir>')
    .action(answerQueue)

  withPatientOptions(
    withNightOptions(
      libraryCommand(program, 'nights <folders...>', 'list an archive’s nights, for pack --list'),
    ),
  )
    .requiredOption('--out <file>', 'the list to write')
    .action((given: string[], options: ListOptions) =>
      libraryExists(options.library)
        ? inLibrary(options, (library) => listNights(library, given, options))
        : listNights(null, given, options),
    )

  const list = new Option('--list <file>', 'take the night from this list, with its choices')
  withNightOptions(
    command(program, 'pack [files...]', 'turn one night into a bundle, with no library'),
  )
    .requiredOption('--out <dir>', 'the folder of the bundles')
    .option('--patient <id>', 'a pseudonym, the same for all of a patient’s nights', someText)
    .addOption(list.conflicts(['patient', 'track', 'offset', 'dateOrder', 'role', 'name']))
    .option('--line <n>', 'the night’s line in the list, from 1', numberIn(1, 1e9, 'whole number'))
    .action(pack)
}
