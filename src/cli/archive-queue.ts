// The queue, in a terminal.
import { Option, type Command } from 'commander'
import { MAX_AT_ONCE, describeQueue, nameOfNight, shortWhy, totalOf } from '../core/archive/queue'
import type { NightOutcome, NightToImport, QueuedNight, QueueView } from '../core/archive/queue'
import { QueueRun, type QueueProgress } from '../core/archive/queue-run'
import { UserError } from '../core/errors'
import type { NightChoices, SkippedFile } from '../core/model/import'
import { formatTimeLeft } from '../core/time/time-left'
import { counted } from '../core/words'
import { patientsOf } from '../library/archive/patients'
import { defaultAtOnce, markStopped, settleNight, viewOf } from '../library/archive/queue'
import { writeFailures } from '../library/archive/queue'
import { lockQueue, unlockQueue, type Queue } from '../library/archive/queue-file'
import { everyNight, type FoundNights } from '../library/night/find-nights'
import type { Library } from '../library/store/library'
import { importInProcess } from './archive-process'
import { numberIn, type LibraryOptions } from './options'
import { alignColumns, asJob, print, printable, warn } from './terminal'

const MAX_LEFT_OUT_SHOWN = 10

export interface QueueOptions extends LibraryOptions {
  jobs?: number
  failures?: string
}

export interface PatientOptions {
  patientFolders?: boolean
  patientList?: string
}

export function withQueueOptions(target: Command): Command {
  return target
    .option(
      '--jobs <n>',
      `how many nights at once (default: ${defaultAtOnce()}, by this machine’s cores and memory)`,
      numberIn(1, MAX_AT_ONCE, 'whole number'),
    )
    .option('--failures <file>', 'write the table of what failed as CSV')
}

export function withPatientOptions(target: Command): Command {
  const folders = new Option('--patient-folders', 'each folder in the archive is one patient')
  const list = new Option('--patient-list <file>', 'a CSV with the columns path and patient')
  return target
    .addOption(folders.conflicts(['patient', 'patientList']))
    .addOption(list.conflicts('patient'))
}

export function hasPatientRule({ patientFolders, patientList }: PatientOptions): boolean {
  return patientFolders === true || patientList !== undefined
}

/** What was found in `given`, with each night's patient. Warns of the files that are left out. */
export async function nightsToImport(
  library: Library | null,
  given: readonly string[],
  found: FoundNights,
  choices: NightChoices,
  options: PatientOptions,
): Promise<{ nights: NightToImport[]; leftOut: Omit<SkippedFile, 'isDamaged'>[] }> {
  const { nights, skipped } = everyNight(found)
  const { patientList: path } = options
  const rule = path === undefined ? { by: 'folder' as const } : { by: 'list' as const, path }
  const patients = hasPatientRule(options)
    ? await asJob((job) => patientsOf(library, given, found.nights, rule, job))
    : []
  const leftOut = skipped.map(({ path, why }) => ({ path, why }))
  const unshown = leftOut.length - MAX_LEFT_OUT_SHOWN
  warn([
    ...leftOut.slice(0, MAX_LEFT_OUT_SHOWN).map(({ path, why }) => `${path} was left out: ${why}`),
    ...(unshown > 0 ? [`${counted(unshown, 'further file')} left out. --json lists them.`] : []),
  ])
  return {
    nights: nights.map((paths, i) => ({ paths, choices: { ...choices, patient: patients.at(i) } })),
    leftOut,
  }
}

/** False where another process is working on the queue. */
export async function whileLocked(library: Library, work: () => unknown): Promise<boolean> {
  if (!lockQueue(library)) return false
  try {
    await work()
    return true
  } finally {
    unlockQueue(library)
  }
}

function countOf(view: QueueView): string {
  return `${totalOf(view) - view.waiting} of ${totalOf(view)}`
}

/** A terminal gets a bar, and a log a line for each night. */
export function workOnQueue(library: Library, { jobs }: QueueOptions): Promise<void> {
  return asJob(async (job) => {
    let latest: QueueProgress | undefined
    let shareBefore: number | undefined
    const log = (night: QueuedNight, outcome: NightOutcome, view: QueueView): void => {
      const result = 'why' in outcome ? 'failed' : `study ${outcome.study}`
      const left = view.waiting > 0 ? formatTimeLeft(latest?.secondsLeft ?? null) : ''
      console.error(printable(`${countOf(view)}  ${nameOfNight(night)}: ${result}  ${left}`.trim()))
    }
    const run = new QueueRun(
      {
        async importNight(night, ...rest) {
          const imported = await importInProcess(library.folder, night, ...rest)
          warn(imported.warnings.map((warning) => `${night.paths[0]}: ${warning}`))
          return imported
        },
        settle(night, outcome) {
          const view = settleNight(library, night.key, outcome)
          if (!process.stderr.isTTY) log(night, outcome, view)
          return view
        },
        show(progress) {
          const { view } = (latest = progress)
          const failed = view.failed > 0 ? `, ${view.failed} failed` : ''
          // The bar's time left goes by this run alone, and so must its share.
          shareBefore ??= progress.share
          const share = (progress.share - shareBefore) / (1 - shareBefore || 1)
          job.report(`${countOf(view)} nights${failed}`, Math.max(0, share))
        },
      },
      markStopped(library, false),
      jobs ?? defaultAtOnce(),
    )
    job.signal.addEventListener('abort', () => run.stop())
    await run.work()
    if (job.signal.aborted) markStopped(library, true)
  })
}

export function printQueue(queue: Queue, options: QueueOptions, further: object = {}): void {
  const view = viewOf(queue)
  const { imported, alreadyHad, waiting } = view
  if (options.failures !== undefined) writeFailures(options.failures, queue.failed)
  const studies = [...new Set(Object.values(queue.done).map(({ study }) => study))].sort()
  const failed = queue.failed.map(({ paths, choices, why }) => ({
    files: paths,
    patient: choices.patient ?? null,
    why,
  }))
  const rows = queue.failed.map((night) => [nameOfNight(night), shortWhy(night)])
  print(options, { imported, alreadyHad, waiting, studies, failed, ...further }, () => [
    totalOf(view) === 0 ? 'The queue is empty.' : describeQueue(view),
    ...(rows.length > 0 ? ['', ...alignColumns([['Failed', 'Why'], ...rows])] : []),
  ])
}

export function checkFinished({ waiting, failed }: Queue): void {
  if (waiting.length > 0) throw new UserError('The queue was stopped. To go on: stertor queue.')
  if (failed.length > 0)
    throw new UserError(
      `${counted(failed.length, 'night')} failed. To try again: stertor queue --retry.`,
    )
}
