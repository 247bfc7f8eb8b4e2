import { inSeconds, runsWhere } from '../dsp/runs'
import { mean } from '../dsp/statistics'
import type { Signal } from '../model/psg'
import type { Interval } from '../time/interval'

/** Enough for the fastest breathing. Value i covers the time from i / FLOW_RATE_HZ to the next. */
export const FLOW_RATE_HZ = 4

const VALUES_PER_READ = 60 * FLOW_RATE_HZ

/** A night's flow at `FLOW_RATE_HZ`. */
export interface Flow {
  /** Held level across a gap, so that filters can run over it. */
  values: Float32Array
  gaps: Interval[]
}

/** Each value is the mean of the samples in its time, or the nearest where there is none. */
export function readFlow(signal: Signal): Flow {
  const step = signal.rateHz / FLOW_RATE_HZ
  const values = new Float32Array(Math.floor(signal.sampleCount / step))
  const sampleAt = (index: number): number =>
    Math.min(Math.round(index * step), signal.sampleCount - 1)
  for (let first = 0; first < values.length; first += VALUES_PER_READ) {
    const last = Math.min(first + VALUES_PER_READ, values.length)
    const offset = sampleAt(first)
    const samples = signal.read(offset, sampleAt(last) + 1)
    for (let i = first; i < last; i++) {
      const from = sampleAt(i) - offset
      values[i] = mean(samples.subarray(from, Math.max(from + 1, sampleAt(i + 1) - offset)))
    }
  }

  const gaps = runsWhere(values.length, (i) => !Number.isFinite(values[i]))
  for (const { start, end } of gaps) {
    values.fill(values.at(start > 0 ? start - 1 : end) ?? 0, start, end)
  }
  return { values, gaps: gaps.map((gap) => inSeconds(gap, FLOW_RATE_HZ)) }
}

/** The values of a track at `FLOW_RATE_HZ` that lie in a span of time. */
export function during(track: Float32Array, { start, end }: Interval): Float32Array {
  const indexAt = (time: number): number => Math.max(0, Math.round(time * FLOW_RATE_HZ))
  return track.subarray(indexAt(start), indexAt(end))
}
