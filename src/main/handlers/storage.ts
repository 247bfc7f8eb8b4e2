import type { Job } from '../../library/job'
import { compactDatabase, isErasureUnfinished } from '../../library/storage/compact'
import { erasePatient, tracePatient } from '../../library/storage/erase-patient'
import { clearCaches, readUsage } from '../../library/storage/usage'
import type { StorageJobs, StorageQueries } from '../../preload/bridge'
import type { Handlers } from './common'

export function storageHandlers(job: Job): Handlers<StorageQueries & StorageJobs> {
  return {
    isErasureUnfinished,
    readUsage: (library) => readUsage(library, job),
    clearCaches: (library, studyIds) => clearCaches(library, studyIds, job),
    compactDatabase: (library) => compactDatabase(library, job),
    tracePatient: (library, patient) => tracePatient(library, patient, job),
    erasePatient: (library, ...args) => erasePatient(library, ...args, job),
  }
}
