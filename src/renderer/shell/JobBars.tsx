import type { JSX } from 'react'
import { formatTimeLeft } from '../../core/time/time-left'
import { cancelJob, useJobs } from './bridge'

export function JobBars(): JSX.Element {
  const { jobs } = useJobs()
  return (
    <>
      {jobs.map(({ id, title, progress, isCancelling }) => (
        <section key={id} className="job" aria-label={title}>
          <strong>{title}</strong>
          <span className="muted step">
            {isCancelling ? 'Cancelling…' : (progress?.step ?? 'Starting…')}
          </span>
          <progress aria-label="Progress" value={progress?.share} />
          <span className="left">{formatTimeLeft(progress?.secondsLeft ?? null)}</span>
          <button disabled={isCancelling} onClick={() => cancelJob(id)}>
            Cancel
          </button>
        </section>
      ))}
    </>
  )
}
