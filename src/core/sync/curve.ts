import { groupMeans, runningMean } from '../dsp/running'
import { LOUDNESS_RATE_HZ } from '../model/sound-analysis'
import type { Interval } from '../time/interval'

/** A curve's value i is centred on (i + ½) / CURVE_RATE_HZ, and is NaN where nothing is known. */
export const CURVE_RATE_HZ = LOUDNESS_RATE_HZ

/** Several breaths, and about one apnea: slower changes are posture and gain, and tell no time. */
const CONTEXT_SECONDS = 15

/** About how much of the PSG's standardised curve shows in the sound's. */
const LIKENESS = 0.6

/** Two curves that rise and fall together once they are lined up. Each has a local mean of 0. */
export interface CurvePair {
  rateHz: number
  sound: Float32Array
  psg: Float32Array
}

export function inSamples(seconds: number, rateHz = CURVE_RATE_HZ): number {
  return Math.round(seconds * rateHz)
}

export function fillDuring(curve: Float32Array, { start, end }: Interval, value: number): void {
  curve.fill(value, Math.max(0, inSamples(start)), Math.max(0, inSamples(end)))
}

/** Runs a filter that knows no NaN: it sees the last known value held through each gap. */
export function acrossGaps(
  curve: Float32Array,
  filter: (values: Float32Array) => Float32Array,
): Float32Array {
  const held = new Float32Array(curve.length)
  let last = curve.find(Number.isFinite) ?? 0
  for (let i = 0; i < curve.length; i++) {
    if (Number.isFinite(curve[i])) last = curve[i]
    held[i] = last
  }
  const filtered = filter(held)
  for (let i = 0; i < curve.length; i++) if (!Number.isFinite(curve[i])) filtered[i] = NaN
  return filtered
}

export function centred(values: Float32Array): Float32Array {
  const deviations = runningMean(values, inSamples(CONTEXT_SECONDS))
  for (let i = 0; i < values.length; i++) deviations[i] = values[i] - deviations[i]
  return deviations
}

export function localPower(values: Float32Array): Float32Array {
  const squares = new Float32Array(values.length)
  for (let i = 0; i < values.length; i++) squares[i] = values[i] ** 2
  return runningMean(squares, inSamples(CONTEXT_SECONDS))
}

/** Gives loud and quiet stretches an equal say, but lets what is under `noise` stay small. */
export function standardised(values: Float32Array, noise: number): Float32Array {
  const deviations = centred(values)
  const power = localPower(deviations)
  for (let i = 0; i < power.length; i++) {
    deviations[i] /= Math.sqrt(Math.max(0, power[i]) + noise ** 2)
  }
  return deviations
}

export function slowed({ rateHz, sound, psg }: CurvePair, toHz: number): CurvePair {
  const size = rateHz / toHz
  return { rateHz: toHz, sound: groupMeans(sound, size), psg: groupMeans(psg, size) }
}

/** A copy that is 0, and so matches nothing, where the curve is unknown or has ended. */
export function excerpt(curve: Float32Array, first: number, length: number): Float32Array {
  const values = new Float32Array(length)
  const last = Math.min(curve.length, first + length)
  for (let i = Math.max(0, first); i < last; i++) values[i - first] = curve[i] || 0
  return values
}

/**
 * In proportion to the log-likelihood, if the sound is the PSG's curve plus Gaussian noise: so a
 * bump that the sound lacks counts against an offset.
 */
export function fitOf(product: number, psgEnergy: number): number {
  return product - (LIKENESS / 2) * psgEnergy
}
