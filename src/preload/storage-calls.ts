// The bridge's calls on what the library takes on disk, and on erasing. Types only.
import type { Erased, ErasureOptions, PatientTraces } from '../core/storage/erasure'
import type { Usage } from '../core/storage/usage'

export interface StorageQueries {
  isErasureUnfinished(): boolean
}

export interface StorageJobs {
  readUsage(): Usage
  /** With no night named, all. Gives the bytes that were freed. */
  clearCaches(studyIds: string[]): number
  /** Gives the bytes that were freed. */
  compactDatabase(): number
  tracePatient(patient: string): PatientTraces
  erasePatient(patient: string, options: ErasureOptions): Erased
}
