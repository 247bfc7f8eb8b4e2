import { InvalidArgumentError, Option, type Command } from 'commander'
import { fold } from '../core/formats/fold'
import type { DateOrder, Meaning } from '../core/formats/scoring/scoring'
import type { NightChoices } from '../core/model/import'
import { CHANNEL_ROLES, EVENT_TYPES, STAGES, type ChannelRole } from '../core/model/psg'
import { FileError, messageFor } from '../library/files/file-errors'
import { defaultLibraryFolder } from '../library/store/default-folder'
import { Library, libraryExists } from '../library/store/library'
import { backUpDatabase, isBackupDue, workStamp } from '../library/upkeep/database-backups'
import { warn } from './terminal'

export interface CommonOptions {
  json?: boolean
}

export interface LibraryOptions extends CommonOptions {
  library: string
}

export interface ChoiceOptions {
  track?: number
  offset?: number
  dateOrder?: DateOrder
  role?: Record<string, ChannelRole | 'none'>
  name?: Record<string, Meaning>
}

export function numberIn(low: number, high: number, kind: 'number' | 'whole number' = 'number') {
  return (text: string): number => {
    const value = text.trim() === '' ? NaN : Number(text)
    if (value >= low && value <= high && (kind === 'number' || Number.isInteger(value)))
      return value
    throw new InvalidArgumentError(`Give a ${kind} from ${low} to ${high}.`)
  }
}

export function someText(text: string): string {
  if (text.trim() === '') throw new InvalidArgumentError('It must not be empty.')
  return text.trim()
}

export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value]
}

function assignments(allowed: readonly string[]) {
  return (text: string, earlier: Record<string, string> = {}): Record<string, string> => {
    const [, key, value] = /^(.*)=([^=]*)$/s.exec(text) ?? []
    if (!allowed.includes(value))
      throw new InvalidArgumentError(`After "=" must come one of: ${allowed.join(', ')}.`)
    return { ...earlier, [key]: value }
  }
}

export function command(program: Command, usage: string, description: string): Command {
  return program.command(usage).description(description).option('--json', 'print one JSON document')
}

export function libraryCommand(program: Command, usage: string, description: string): Command {
  const folder = new Option('--library <dir>', 'the library’s folder').default(
    defaultLibraryFolder(),
    'the app’s own',
  )
  return command(program, usage, description).addOption(folder)
}

export function withScoringOptions(target: Command): Command {
  return target
    .addOption(
      new Option('--date-order <order>', 'how to read a date such as 12/03/2025').choices([
        'day-first',
        'month-first',
      ]),
    )
    .option(
      '--name <name=meaning>',
      'what a name in the scoring stands for',
      assignments([...EVENT_TYPES, ...STAGES]),
    )
}

export function withPsgOptions(target: Command): Command {
  return withScoringOptions(target)
    .option(
      '--role <channel=role>',
      'what a PSG channel measures',
      assignments([...CHANNEL_ROLES, 'none']),
    )
    .option(
      '--offset <seconds>',
      'set the sync by hand: the PSG time at which the sound starts',
      numberIn(-1e6, 1e6),
    )
}

export function withNightOptions(target: Command): Command {
  return withPsgOptions(target).option(
    '--track <n>',
    'the audio track to use, from 1',
    numberIn(1, 99, 'whole number'),
  )
}

export function choicesOf({
  track,
  offset,
  dateOrder,
  role = {},
  name = {},
}: ChoiceOptions): NightChoices {
  return {
    audioTrack: track,
    offset,
    dateOrder,
    roles: Object.fromEntries(
      Object.entries(role).map(([label, given]) => [label, given === 'none' ? null : given]),
    ),
    names: Object.fromEntries(Object.entries(name).map(([text, meaning]) => [fold(text), meaning])),
  }
}

export function checkLibraryExists(folder: string): void {
  if (libraryExists(folder)) return
  throw new FileError(
    folder,
    'there is no library here. Check the folder, or import a night first.',
  )
}

/** The command has done its work, so a failure here is only a warning. */
function backUpNewWork(library: Library, stampBefore: string | null): void {
  try {
    if (workStamp(library) !== stampBefore && isBackupDue(library)) backUpDatabase(library)
  } catch (error) {
    const message = messageFor(error)
    if (message === null) throw error
    warn([`The automatic backup failed. ${message}`])
  }
}

export async function inLibrary<T>(
  { library: folder }: LibraryOptions,
  work: (library: Library) => T | Promise<T>,
  ifMissing: 'create' | 'refuse' = 'refuse',
): Promise<T> {
  if (ifMissing === 'refuse') checkLibraryExists(folder)
  const library = new Library(folder)
  try {
    const stamp = workStamp(library)
    const result = await work(library)
    backUpNewWork(library, stamp)
    return result
  } finally {
    library.close()
  }
}
