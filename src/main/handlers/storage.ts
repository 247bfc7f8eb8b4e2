import type { Job } from '../../library/job'
import type { StorageJobs, StorageQueries } from '../../preload/bridge'
import type { Handlers } from './common'

export function storageHandlers(job: Job): Handlers<StorageQueries & StorageJobs> {
  return {}
}
