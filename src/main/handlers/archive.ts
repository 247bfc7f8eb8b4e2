import type { Job } from '../../library/job'
import type { ArchiveJobs, ArchiveQueries } from '../../preload/bridge'
import type { Handlers } from './common'

export function archiveHandlers(job: Job): Handlers<ArchiveQueries & ArchiveJobs> {
  return {}
}
