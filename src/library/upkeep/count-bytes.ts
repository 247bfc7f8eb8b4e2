import { statSync } from 'node:fs'
import { sum } from '../../core/dsp/statistics'
import type { Job } from '../job'

export function bytesIn(paths: readonly string[]): number {
  return sum(paths.map((path) => statSync(path, { throwIfNoEntry: false })?.size ?? 0))
}

/** Reports the share of `totalBytes` that has gone by. */
export function byteCounter(
  step: string,
  totalBytes: number,
  job: Job,
): (block: Uint8Array) => void {
  let done = 0
  return ({ length }) => job.report(step, Math.min(1, (done += length) / totalBytes))
}
