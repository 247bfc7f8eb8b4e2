import { setImmediate } from 'node:timers/promises'
import { CancelledError } from '../core/errors'
import { secondsLeft, type Progress } from '../core/time/time-left'

/** How a long piece of work tells of its progress, and learns that it should stop. */
export interface Job {
  signal: AbortSignal
  /** `share` runs from 0 to 1 over the whole job. */
  report(step: string, share: number): void
}

export const UNWATCHED: Job = { signal: new AbortController().signal, report: () => {} }

/** The part of `job` from one share to another, as a job of its own. */
export function partOf(job: Job, from: number, to: number): Job {
  return {
    signal: job.signal,
    report: (step, share) => job.report(step, from + Math.min(1, share) * (to - from)),
  }
}

/** Lets a request to cancel arrive between two stretches of computing, and obeys it. */
export async function checkpoint(job: Job): Promise<void> {
  await setImmediate()
  if (job.signal.aborted) throw new CancelledError()
}

const REPORT_INTERVAL_MS = 100

/** A job whose progress, with the time left, reaches `show` a few times a second. */
export function watchedJob(signal: AbortSignal, show: (progress: Progress) => void): Job {
  const startedMs = performance.now()
  let shown = { step: '', atMs: 0 }
  return {
    signal,
    report(step, share) {
      const atMs = performance.now()
      if (step === shown.step && atMs - shown.atMs < REPORT_INTERVAL_MS) return
      shown = { step, atMs }
      show({ step, share, secondsLeft: secondsLeft(share, (atMs - startedMs) / 1000) })
    },
  }
}
