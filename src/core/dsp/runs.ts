import type { Interval } from '../time/interval'

/** The unbroken runs of indices, under `length`, that pass a test. */
export function runsWhere(length: number, holds: (index: number) => boolean): Interval[] {
  const runs: Interval[] = []
  for (let index = 0; index < length; index++) {
    if (!holds(index)) continue
    const last = runs.at(-1)
    if (last?.end === index) last.end++
    else runs.push({ start: index, end: index + 1 })
  }
  return runs
}

/** The largest value in a run of indices. */
export function peakOf(values: Float32Array, { start, end }: Interval): number {
  return values.subarray(start, end).reduce((a, b) => Math.max(a, b))
}

/** A run of samples at `rateHz`, in seconds. */
export function inSeconds({ start, end }: Interval, rateHz: number): Interval {
  return { start: start / rateHz, end: end / rateHz }
}
