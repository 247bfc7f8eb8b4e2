// The bridge's calls on the queue of imports. Types only.
import type { NightImported, NightOutcome, NightToImport } from '../core/archive/queue'
import type { PatientRule, QueuedNight, QueueView } from '../core/archive/queue'

export interface ArchiveQueries {
  viewQueue(): QueueView
  defaultAtOnce(): number
  /** False where the command line is working on the queue. */
  lockQueue(): boolean
  unlockQueue(): void
  markStopped(isStopped: boolean): QueueView
  settleNight(key: string, outcome: NightOutcome): QueueView
  /** Null stands for all that failed. */
  retryFailed(key: string | null): QueueView
  clearQueue(): QueueView
  exportFailures(path: string): { rows: number }
}

/** `given` is what the user chose or dropped. */
export interface ArchiveJobs {
  patientsOf(given: string[], nights: string[][], rule: PatientRule): (string | undefined)[]
  addToQueue(given: string[], nights: NightToImport[]): void
  importQueued(night: QueuedNight): NightImported
}
