import { runningMean } from '../dsp/running'

const BIN_DB = 0.5
const SMOOTHING_RADIUS_BINS = 2

/** A maximum under this share of the tallest is chance. */
const LEAST_PEAK_SHARE = 0.02

/** The thesis's W. The larger it is, the nearer a threshold lies to the noise. */
const NOISE_WEIGHT = 5

/** The two lowest maxima of a feature's histogram: the noise, and the sounds if they make one. */
export interface Maxima {
  first: number
  second: number | null
}

export function histogramMaxima(valuesDb: Float32Array): Maxima {
  const binOf = (db: number): number => Math.round(db / BIN_DB)
  let lowestDb = Infinity
  let highestDb = -Infinity
  for (let i = 0; i < valuesDb.length; i++) {
    if (valuesDb[i] < lowestDb) lowestDb = valuesDb[i]
    if (valuesDb[i] > highestDb) highestDb = valuesDb[i]
  }
  const lowest = binOf(lowestDb) - 2 * SMOOTHING_RADIUS_BINS
  const highest = binOf(highestDb) + 2 * SMOOTHING_RADIUS_BINS
  const counts = new Float32Array(highest - lowest + 1)
  for (let i = 0; i < valuesDb.length; i++) counts[binOf(valuesDb[i]) - lowest]++

  // Two passes of half the radius make a triangle, which leaves a narrow peak where it was.
  const smooth = runningMean(
    runningMean(counts, SMOOTHING_RADIUS_BINS / 2),
    SMOOTHING_RADIUS_BINS / 2,
  )
  const least = LEAST_PEAK_SHARE * Math.max(...smooth)
  const peaks: number[] = []
  for (let bin = 1; bin < smooth.length - 1; bin++) {
    const isPeak = smooth[bin] > smooth[bin - 1] && smooth[bin] >= smooth[bin + 1]
    if (isPeak && smooth[bin] >= least) peaks.push((lowest + bin) * BIN_DB)
  }
  return { first: peaks[0], second: peaks.at(1) ?? null }
}

/** Karcı's equation 3.13. */
export function weightedThreshold(first: number, second: number): number {
  return (NOISE_WEIGHT * first + second) / (NOISE_WEIGHT + 1)
}
