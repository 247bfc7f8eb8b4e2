import type { Watch } from '../../core/models/watch'
import { checkpoint, type Job } from '../job'

/** Lets the learning in `core` report to a job, and be cancelled by it. */
export function watchOf(job: Job): Watch {
  return (step, share) => {
    job.report(step, share)
    return checkpoint(job)
  }
}
