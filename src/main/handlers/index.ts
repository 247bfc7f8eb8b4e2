// The library's use cases, under the names by which the window calls them.
import type { Job } from '../../library/job'
import type { Library } from '../../library/store/library'
import type { Pictures } from '../../library/studies/picture'
import type { WorkerCalls } from '../worker-messages'
import type { Handlers } from './common'
import { archiveHandlers } from './archive'
import { nightHandlers } from './nights'
import { researchHandlers } from './research'
import { storageHandlers } from './storage'
import { upkeepHandlers } from './upkeep'

export function handlersFor(
  job: Job,
  picturesOf: (library: Library) => Pictures,
): Handlers<WorkerCalls> {
  return {
    ...nightHandlers(job, picturesOf),
    ...researchHandlers(job),
    ...archiveHandlers(job),
    ...storageHandlers(job),
    ...upkeepHandlers(job),
  }
}
