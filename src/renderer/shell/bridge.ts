import { create } from 'zustand'
import { CancelledError, UserError } from '../../core/errors'
import type { Progress } from '../../core/time/time-left'
import type { Bridge, Calls, Desktop, Jobs, Outcome, Queries } from '../../preload/bridge'
import { dismissText } from './messages'

export const bridge = (window as unknown as { stertor: Bridge }).stertor

export interface RunningJob {
  id: number
  title: string
  progress: Progress | null
  isCancelling: boolean
}

export const useJobs = create<{ jobs: RunningJob[] }>(() => ({ jobs: [] }))

function updateJob(id: number, update: Partial<RunningJob>): void {
  useJobs.setState(({ jobs }) => ({
    jobs: jobs.map((job) => (job.id === id ? { ...job, ...update } : job)),
  }))
}

const watchers = new Map<number, (progress: Progress) => void>()

bridge.onNotice((notice) => {
  if (!('progress' in notice)) return
  const watcher = watchers.get(notice.jobId)
  if (watcher) watcher(notice.progress)
  else updateJob(notice.jobId, { progress: notice.progress })
})

function valueOf<T>(outcome: Outcome<T>): T {
  if ('value' in outcome) return outcome.value
  throw outcome.cancelled ? new CancelledError() : new UserError(outcome.failure)
}

export async function ask<Name extends keyof (Queries & Desktop)>(
  name: Name,
  ...args: Parameters<Calls[Name]>
): Promise<ReturnType<Calls[Name]>> {
  return valueOf(await bridge.call(name, args))
}

// A page that was loaded again must not reuse the number of a job that still runs.
let lastJobId = Date.now()

const lastFailures = new Map<keyof Jobs, string>()

/** With a title, the job shows a progress bar and can be cancelled. */
export async function runJob<Name extends keyof Jobs>(
  title: string | null,
  name: Name,
  ...args: Parameters<Calls[Name]>
): Promise<ReturnType<Calls[Name]>> {
  const id = ++lastJobId
  if (title !== null) {
    useJobs.setState(({ jobs }) => ({
      jobs: [...jobs, { id, title, progress: null, isCancelling: false }],
    }))
  }
  try {
    const outcome = await bridge.call(name, args, id)
    if ('failure' in outcome) lastFailures.set(name, outcome.failure)
    else dismissText(lastFailures.get(name))
    return valueOf(outcome)
  } finally {
    useJobs.setState(({ jobs }) => ({ jobs: jobs.filter((job) => job.id !== id) }))
  }
}

/** For a caller that shows the progress, and offers to cancel, in its own way. */
export async function runWatchedJob<Name extends keyof Jobs>(
  { signal, onProgress }: { signal: AbortSignal; onProgress: (progress: Progress) => void },
  name: Name,
  ...args: Parameters<Calls[Name]>
): Promise<ReturnType<Calls[Name]>> {
  const id = ++lastJobId
  const cancel = (): void => cancelJob(id)
  watchers.set(id, onProgress)
  signal.addEventListener('abort', cancel)
  try {
    return valueOf(await bridge.call(name, args, id))
  } finally {
    watchers.delete(id)
    signal.removeEventListener('abort', cancel)
  }
}

export function cancelJob(id: number): void {
  updateJob(id, { isCancelling: true })
  void ask('cancelJob', id)
}
