import { hannWindow, realFft } from '../dsp/fft'
import { AUDIO_RATE_HZ } from '../model/audio'
import { bandsOf, PITCH_EDGES_HZ } from './layout'
import { toWeights, weightedChange, weightedMean, weightedSpread } from './weighted'

/** 96 ms holds three periods of the lowest snore. */
const FRAME = 1536
const HOP = 640
const SIZE = 2048
const WINDOW = hannWindow(FRAME)

/** Harmonics are looked for under 4 kHz. */
const BIN_COUNT = SIZE / 4

const LAG_RANGES = bandsOf(PITCH_EDGES_HZ).map(([low, high]) => ({
  start: Math.round(AUDIO_RATE_HZ / high),
  end: Math.min(SIZE - FRAME, Math.round(AUDIO_RATE_HZ / low)),
}))

/** In bins: the spectrum is levelled over about 250 Hz. */
const LEVELLING_RADIUS = 16

/**
 * Leaves the autocorrelation of the frame in `data`, once its spectrum is levelled so that no
 * resonance of a room passes for a pitch. Gives the frame's magnitude.
 */
function levelledAutocorrelation(data: Float32Array, totals: Float64Array): number {
  const fft = realFft(SIZE)
  fft.forward()
  for (let bin = 1; bin <= BIN_COUNT; bin++) {
    const power = data[2 * bin] * data[2 * bin] + data[2 * bin + 1] * data[2 * bin + 1]
    totals[bin] = totals[bin - 1] + Math.sqrt(power)
  }
  data.fill(0)
  const floor = totals[BIN_COUNT] / BIN_COUNT + 1e-9
  for (let bin = 1; bin <= BIN_COUNT; bin++) {
    const start = Math.max(0, bin - 1 - LEVELLING_RADIUS)
    const end = Math.min(BIN_COUNT, bin + LEVELLING_RADIUS)
    const around = (totals[end] - totals[start]) / (end - start)
    data[2 * bin] = (totals[bin] - totals[bin - 1]) / (around + floor)
  }
  fft.inverse()
  return totals[BIN_COUNT]
}

/** How periodic the sound is in each range of pitch, where its pitch lies, and how it wanders. */
export function pitchFeatures(samples: Float32Array): number[] {
  const frameCount = Math.floor((samples.length - FRAME) / HOP) + 1
  const perFrame = (): Float64Array => new Float64Array(frameCount)
  const strengths = LAG_RANGES.map(perFrame)
  const [magnitudes, octaves, clarities] = [perFrame(), perFrame(), perFrame()]
  const data = realFft(SIZE).data
  const totals = new Float64Array(BIN_COUNT + 1)
  for (let frame = 0; frame < frameCount; frame++) {
    for (let i = 0; i < FRAME; i++) data[i] = samples[frame * HOP + i] * WINDOW[i]
    data.fill(0, FRAME)
    magnitudes[frame] = levelledAutocorrelation(data, totals)
    for (const [range, { start, end }] of LAG_RANGES.entries()) {
      let best = start
      for (let lag = start; lag < end; lag++) if (data[lag] > data[best]) best = lag
      const strength = Math.max(0, data[best]) / (data[0] + 1e-9)
      strengths[range][frame] = strength
      if (strength < clarities[frame]) continue
      clarities[frame] = strength
      octaves[frame] = Math.log2(AUDIO_RATE_HZ / best)
    }
  }
  const weights = toWeights(magnitudes)
  const voiced = toWeights(magnitudes.map((value, frame) => value * clarities[frame] ** 2))
  return [
    ...strengths.flatMap((values) => [
      Math.log2(weightedMean(values, weights) + 0.01),
      Math.log2(weightedSpread(values, weights) + 0.002),
    ]),
    weightedMean(octaves, voiced),
    weightedSpread(octaves, voiced),
    weightedChange(octaves, voiced, 1),
  ]
}
