import { createHash } from 'node:crypto'
import { statSync } from 'node:fs'
import { availableParallelism, totalmem } from 'node:os'
import { resolve } from 'node:path'
import {
  MAX_AT_ONCE,
  settledOf,
  type NightImported,
  type NightOutcome,
} from '../../core/archive/queue'
import type { FailedNight, NightToImport, QueuedNight, QueueView } from '../../core/archive/queue'
import { UserError } from '../../core/errors'
import { BUNDLE_ENDING } from '../bundles/manifest'
import { isBundle, mergeBundle } from '../bundles/merge-bundle'
import { peekAtBundle } from '../bundles/peek-at-bundle'
import { writeCsv } from '../files/csv'
import { writeWholeFile } from '../files/write-file'
import { checkpoint, type Job } from '../job'
import type { Library } from '../store/library'
import { readSettings } from '../store/settings'
import { hasStudy } from '../store/study-rows'
import { importNight } from '../studies/import-night'
import { foldersOf } from './folders'
import { changeQueue, readQueue, type Queue } from './queue-file'

/** ffmpeg and the analysis. */
const CORES_PER_NIGHT = 2
const BYTES_PER_NIGHT = 300e6

const MAX_FAILURES_SHOWN = 200

/** Half of the memory is left to the window and the user's other work. */
export function defaultAtOnce(
  cores = availableParallelism(),
  // A container or a scheduler may allow less than the machine has.
  memoryBytes = Math.min(totalmem(), process.constrainedMemory() || Infinity),
): number {
  const byMemory = Math.floor(memoryBytes / 2 / BYTES_PER_NIGHT)
  return Math.max(1, Math.min(Math.ceil(cores / CORES_PER_NIGHT), byMemory, MAX_AT_ONCE))
}

export function viewOf({ waiting, failed, done, isStopped }: Queue): QueueView {
  const imported = Object.values(done).filter(({ isNew }) => isNew).length
  return {
    imported,
    alreadyHad: Object.keys(done).length - imported,
    failed: failed.length,
    waiting: waiting.length,
    next: waiting.slice(0, MAX_AT_ONCE),
    failures: failed.slice(0, MAX_FAILURES_SHOWN),
    isStopped,
  }
}

function stampOf(path: string): unknown {
  try {
    const { size, mtimeMs } = statSync(path)
    return [path, size, mtimeMs]
  } catch {
    // Its import will say what is wrong with it.
    return [path]
  }
}

async function kindOf([path, ...others]: readonly string[]): Promise<QueuedNight['kind']> {
  let kind: QueuedNight['kind'] = 'night'
  try {
    if (others.length === 0 && (path.endsWith(BUNDLE_ENDING) || isBundle(path))) kind = 'bundle'
    if (kind === 'bundle' && (await peekAtBundle(path)).night === null) kind = 'labels'
  } catch (error) {
    if (!(error instanceof UserError)) throw error
  }
  return kind
}

function labelsLast<T extends QueuedNight>(nights: readonly T[]): T[] {
  return nights.toSorted((a, b) => Number(a.kind === 'labels') - Number(b.kind === 'labels'))
}

/**
 * Adds the nights that were found in `given`, in place of all that the queue had from there.
 * A night that came in before, from the same files with the same choices, is done at once.
 */
export async function addToQueue(
  library: Library,
  given: readonly string[],
  nights: readonly NightToImport[],
  job: Job,
): Promise<QueuedNight[]> {
  const { names, layouts } = readSettings(library)
  const added: QueuedNight[] = []
  for (const { paths, choices } of nights) {
    job.report('Making the queue', added.length / nights.length)
    await checkpoint(job)
    const made = JSON.stringify([paths.toSorted().map(stampOf), settledOf(choices), names, layouts])
    const key = createHash('sha256').update(made).digest('hex').slice(0, 24)
    added.push({ key, kind: await kindOf(paths), paths, choices })
  }

  const places = new Set([
    ...given.map((path) => resolve(path)),
    ...added.flatMap(({ paths }) => paths),
  ])
  const isElsewhere = ({ paths }: QueuedNight): boolean =>
    !paths.some((path) => [path, ...foldersOf(path)].some((place) => places.has(place)))
  changeQueue(library, (queue) => {
    if (queue.waiting.length === 0) queue.done = {}
    const studies = new Map(Object.entries(queue.keys).map(([study, key]) => [key, study]))
    const waiting = queue.waiting.filter(isElsewhere)
    for (const night of added) {
      const study = studies.get(night.key)
      if (study && hasStudy(library.db, study)) queue.done[night.key] ??= { study, isNew: false }
      else {
        delete queue.done[night.key]
        waiting.push(night)
      }
    }
    queue.waiting = labelsLast(waiting)
    queue.failed = queue.failed.filter(isElsewhere)
    queue.isStopped = false
  })
  return added
}

export async function importQueued(
  library: Library,
  { kind, paths, choices }: QueuedNight,
  job: Job,
): Promise<NightImported> {
  if (kind === 'night')
    return { ...(await importNight(library, paths, choices, job)), warnings: [] }
  const { study, isNew, warnings } = await mergeBundle(library, paths[0], job)
  return { study, isNew, warnings }
}

/** If the process dies before this, the night waits again, and is then known by its sound undecoded. */
export function settleNight(library: Library, key: string, outcome: NightOutcome): QueueView {
  return viewOf(
    changeQueue(library, (queue) => {
      const night = queue.waiting.find((other) => other.key === key)
      if (!night) return
      queue.waiting = queue.waiting.filter((other) => other.key !== key)
      if ('why' in outcome) queue.failed.push({ ...night, ...outcome })
      else {
        queue.done[key] = outcome
        queue.keys[outcome.study] = key
      }
    }),
  )
}

export function markStopped(library: Library, isStopped: boolean): QueueView {
  return viewOf(changeQueue(library, (queue) => (queue.isStopped = isStopped)))
}

/** Null stands for all that failed. */
export function retryFailed(library: Library, key: string | null): QueueView {
  const isMeant = (night: QueuedNight): boolean => key === null || night.key === key
  return viewOf(
    changeQueue(library, (queue) => {
      queue.waiting = labelsLast([...queue.waiting, ...queue.failed.filter(isMeant)])
      queue.failed = queue.failed.filter((night) => !isMeant(night))
      queue.isStopped = false
    }),
  )
}

/** Imported nights stay in the library. */
export function clearQueue(library: Library): QueueView {
  return viewOf(
    changeQueue(library, (queue) => Object.assign(queue, { waiting: [], failed: [], done: {} })),
  )
}

export function writeFailures(path: string, failed: readonly FailedNight[]): void {
  const rows = failed.map(({ paths, choices, why }) => ({
    night: paths[0],
    patient: choices.patient ?? null,
    why,
    files: paths.join('\n'),
  }))
  writeWholeFile(path, [writeCsv(['night', 'patient', 'why', 'files'], rows)])
}

export function exportFailures(library: Library, path: string): { rows: number } {
  const { failed } = readQueue(library)
  writeFailures(path, failed)
  return { rows: failed.length }
}
