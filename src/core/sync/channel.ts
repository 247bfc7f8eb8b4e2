import type { Signal } from '../model/psg'
import { CURVE_RATE_HZ } from './curve'

const READ_SAMPLES = 1 << 16

/** Skipping samples keeps a sound's power, and this many a second measure it well enough. */
const ENOUGH_RATE_HZ = 2000

/** What a group of samples, from `first` up to `last`, comes to. */
type Summary = (samples: Float32Array, first: number, last: number, stride: number) => number

function resampled(values: Float32Array, rateHz: number, firstSeconds: number): Float32Array {
  const curve = new Float32Array(Math.floor((values.length / rateHz) * CURVE_RATE_HZ))
  for (let i = 0; i < curve.length; i++) {
    const position = Math.max(0, ((i + 0.5) / CURVE_RATE_HZ - firstSeconds) * rateHz)
    const before = Math.floor(position)
    const after = Math.min(before + 1, values.length - 1)
    curve[i] = values[before] + (position - before) * (values[after] - values[before])
  }
  return curve
}

/** Reads in stretches, as a microphone channel would not fit in memory. */
function summarise(signal: Signal, minGroup: number, summary: Summary): Float32Array {
  const { rateHz, sampleCount } = signal
  const group = Math.max(minGroup, Math.floor(rateHz / CURVE_RATE_HZ))
  const stride = Math.max(1, Math.floor(rateHz / ENOUGH_RATE_HZ))
  const groupsPerRead = Math.ceil(READ_SAMPLES / group)
  const values = new Float32Array(Math.floor(sampleCount / group))
  for (let first = 0; first < values.length; first += groupsPerRead) {
    const count = Math.min(groupsPerRead, values.length - first)
    const samples = signal.read(first * group, (first + count) * group)
    for (let i = 0; i < count; i++) {
      values[first + i] = summary(samples, i * group, (i + 1) * group, stride)
    }
  }
  return resampled(values, rateHz / group, (group - 1) / 2 / rateHz)
}

/** The channel's own course, as a curve. */
export function readCourse(signal: Signal): Float32Array {
  return summarise(signal, 1, (samples, first, last) => {
    let sum = 0
    for (let i = first; i < last; i++) sum += samples[i]
    return sum / (last - first)
  })
}

/** The power of the channel's sample-to-sample change, which leaves out its baseline. */
export function readVibration(signal: Signal): Float32Array {
  return summarise(signal, 2, (samples, first, last, stride) => {
    let energy = 0
    for (let i = first + stride; i < last; i += stride) {
      energy += (samples[i] - samples[i - stride]) ** 2
    }
    return energy
  })
}
