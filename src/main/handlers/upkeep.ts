import type { Job } from '../../library/job'
import type { UpkeepJobs, UpkeepQueries } from '../../preload/bridge'
import type { Handlers } from './common'

export function upkeepHandlers(job: Job): Handlers<UpkeepQueries & UpkeepJobs> {
  return {}
}
