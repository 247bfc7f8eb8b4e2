import type { Interval } from '../time/interval'

/** The unbroken runs of indices, under `length`, that pass a test. */
export function runsWhere(length: number, holds: (index: number) => boolean): Interval[] {
  const runs: Interval[] = []
  for (let index = 0; index < length; index++) {
    const start = index
    while (index < length && holds(index)) index++
    if (index > start) runs.push({ start, end: index })
  }
  return runs
}

/** The largest value in a run of indices. */
export function peakOf(values: Float32Array, { start, end }: Interval): number {
  let peak = -Infinity
  for (let i = start; i < end; i++) if (values[i] > peak) peak = values[i]
  return peak
}

/** A run of samples at `rateHz`, in seconds. */
export function inSeconds({ start, end }: Interval, rateHz: number): Interval {
  return { start: start / rateHz, end: end / rateHz }
}

/** The `values` at which `levels` is over `limit`. An array's own `filter` is far slower. */
export function whereAbove(values: Float32Array, limit: number, levels = values): Float32Array {
  const kept = new Float32Array(values.length)
  let count = 0
  for (let i = 0; i < values.length; i++) if (levels[i] > limit) kept[count++] = values[i]
  return kept.subarray(0, count)
}
