import { indexOfMax, mean, powerToDb, quantileOfSorted, sum } from '../dsp/statistics'
import { LEVEL_PERCENTILES, MEL_BAND_COUNT, WIDE_BAND_COUNT } from './layout'
import { inDb, MEL_FRAME_RATE_HZ, melPower, mfccsOf, mixBands } from './mel'
import {
  toWeights,
  weightedChange,
  weightedCovariance,
  weightedMean,
  weightedSpread,
} from './weighted'

/** Under the sound's own power. Further down there is only the recorder. */
const MEL_FLOOR = 1e-6
const LEVEL_FLOOR = 1e-5

/** In frames: about 12 ms and 100 ms. */
const FAST_LAG = 1
const SLOW_LAG = 8
const EDGE_LAG = 3

const ratio = (a: number, b: number): number => a / (b + 1e-6)

function correlation(a: Float64Array, b: Float64Array, weights: Float64Array): number {
  const spreads = weightedSpread(a, weights) * weightedSpread(b, weights)
  return ratio(weightedCovariance(a, b, weights), spreads)
}

function steps(values: Float64Array, lag: number): Float64Array {
  return values.map((value, i) => value - values[Math.max(0, i - lag)])
}

/** How the loudness rises and falls: a cough strikes and dies away, and a snore swells. */
function envelopeShape(power: Float64Array, weights: Float64Array): number[] {
  const levelDb = inDb(power, LEVEL_FLOOR)
  const peak = indexOfMax(levelDb)
  const sorted = levelDb.slice().sort()
  const edges = steps(inDb(power, power[peak] / 1000 + LEVEL_FLOOR), EDGE_LAG).sort()
  const seconds = power.map((_, frame) => frame / MEL_FRAME_RATE_HZ)
  const shares = toWeights(power)
  const centre = weightedMean(seconds, shares)
  const width = weightedSpread(seconds, shares)
  const secondsWithin = (db: number, direction: number): number => {
    let frame = peak
    while (levelDb[frame + direction] > levelDb[peak] - db) frame += direction
    return Math.log2((Math.abs(frame - peak) + 1) / MEL_FRAME_RATE_HZ)
  }
  return [
    ...LEVEL_PERCENTILES.map(
      (percent) => levelDb[peak] - quantileOfSorted(sorted, sorted.length, percent / 100),
    ),
    edges[edges.length - 1],
    -edges[0],
    secondsWithin(12, -1),
    secondsWithin(12, 1),
    Math.log2(width + 0.01),
    weightedMean(
      seconds.map((time) => ((time - centre) / (width + 0.01)) ** 3),
      shares,
    ),
    weightedChange(levelDb, weights, FAST_LAG),
    weightedChange(levelDb, weights, SLOW_LAG),
  ]
}

/** Of the spectrum's ripple from band to band: how deep it is, and how long it stays in place. */
function ripple(melDb: readonly Float64Array[], weights: Float64Array): number[] {
  const ripples = melDb
    .slice(2)
    .map((above, i) => above.map((db, frame) => melDb[i + 1][frame] - (db + melDb[i][frame]) / 2))
  const third = ripples.length / 3
  return [0, 1, 2].flatMap((part) => {
    const bands = ripples.slice(part * third, (part + 1) * third)
    return [
      mean(bands.map((band) => Math.abs(weightedMean(band, weights)))),
      mean(bands.map((band) => weightedSpread(band, weights))),
      mean(bands.map((band) => weightedChange(band, weights, FAST_LAG))),
      mean(bands.map((band) => weightedChange(band, weights, EDGE_LAG))),
    ]
  })
}

/** The spectrum and its course, of samples at unit power. Loud frames count most. */
export function timbreFeatures(samples: Float32Array): number[] {
  const mel = melPower(samples)
  const power = mixBands(mel)
  const weights = toWeights(power.map(Math.sqrt))
  const quietWeights = toWeights(power.map((value) => 1 / Math.sqrt(value + 100 * LEVEL_FLOOR)))
  const melDb = mel.map((band) => inDb(band, MEL_FLOOR))
  const mfccs = mfccsOf(melDb)
  const size = MEL_BAND_COUNT / WIDE_BAND_COUNT
  const wide = Array.from({ length: WIDE_BAND_COUNT }, (_, i) =>
    mixBands(mel.slice(i * size, (i + 1) * size)),
  )
  const wideDb = wide.map((band) => inDb(band, size * MEL_FLOOR))
  const wideSteps = wideDb.map((band) => steps(band, FAST_LAG))
  const levelDb = inDb(power, LEVEL_FLOOR)
  return [
    ...mfccs.map((values) => weightedMean(values, weights)),
    ...mfccs.map((values) => weightedSpread(values, weights)),
    ...mfccs.map((values) => weightedChange(values, weights, FAST_LAG)),
    ...wide.map((band) => powerToDb(sum(band) / band.length + MEL_FLOOR)),
    // A microphone's colour is the same in loud and quiet frames, and so drops out of these.
    ...wideDb.map((band) => weightedMean(band, weights) - weightedMean(band, quietWeights)),
    ...wideDb.map((band) => weightedChange(band, weights, FAST_LAG)),
    ...wideDb.map((band) => weightedChange(band, weights, SLOW_LAG)),
    ...wideDb.map((band) => correlation(band, levelDb, weights)),
    ...wideSteps.slice(1).map((band, i) => correlation(band, wideSteps[i], weights)),
    ...ripple(melDb, weights),
    ...envelopeShape(power, weights),
  ]
}
