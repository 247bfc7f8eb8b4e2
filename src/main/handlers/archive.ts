import { patientsOf } from '../../library/archive/patients'
import * as queue from '../../library/archive/queue'
import { lockQueue, readQueue, unlockQueue } from '../../library/archive/queue-file'
import type { Job } from '../../library/job'
import type { ArchiveJobs, ArchiveQueries } from '../../preload/bridge'
import type { Handlers } from './common'

export function archiveHandlers(job: Job): Handlers<ArchiveQueries & ArchiveJobs> {
  return {
    viewQueue: (library) => queue.viewOf(readQueue(library)),
    defaultAtOnce: () => queue.defaultAtOnce(),
    lockQueue,
    unlockQueue,
    markStopped: queue.markStopped,
    settleNight: queue.settleNight,
    retryFailed: queue.retryFailed,
    clearQueue: queue.clearQueue,
    exportFailures: queue.exportFailures,
    patientsOf: (library, ...args) => patientsOf(library, ...args, job),
    addToQueue: async (library, ...args) => void (await queue.addToQueue(library, ...args, job)),
    importQueued: (library, night) => queue.importQueued(library, night, job),
  }
}
