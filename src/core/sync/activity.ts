import { opening, runningMean } from '../dsp/running'
import { powerToDb } from '../dsp/statistics'
import type { Signal } from '../model/psg'
import { LOUDNESS_RATE_HZ, type SoundAnalysis } from '../model/sound-analysis'

/** Value i of every curve is centred on (i + ½) / CURVE_RATE_HZ. */
export const CURVE_RATE_HZ = LOUDNESS_RATE_HZ

const SMOOTHING_RADIUS = 2
const FLOOR_RADIUS = 2 * CURVE_RATE_HZ
const READ_SECONDS = 10

function aboveFloor(levelDb: Float32Array): Float32Array {
  const smooth = runningMean(levelDb, SMOOTHING_RADIUS)
  const floor = opening(smooth, FLOOR_RADIUS)
  return smooth.map((value, i) => value - floor[i])
}

export function soundActivity(sound: SoundAnalysis): Float32Array {
  return aboveFloor(sound.loudnessDb)
}

export function snoreActivity(signal: Signal): Float32Array {
  const step = signal.rateHz / CURVE_RATE_HZ
  const power = new Float32Array(Math.floor(signal.sampleCount / step))
  const stretch = Math.ceil(READ_SECONDS * signal.rateHz)
  for (let first = 0; first < signal.sampleCount; first += stretch) {
    const samples = signal.read(first, Math.min(signal.sampleCount, first + stretch))
    for (let i = 1; i < samples.length; i++) {
      power[Math.floor((first + i) / step)] += (samples[i] - samples[i - 1]) ** 2 || 0
    }
  }
  return aboveFloor(runningMean(power, 1).map((value) => powerToDb(Math.max(value, 1e-20))))
}
