// A night as 709 numbers: 16 transitions, and 693 statistics of its cyclic spectrum's activations.
import type { Random } from '../dsp/random'
import { mean, median } from '../dsp/statistics'
import { activationsOf, factorise, randomFactors, type SparseRow } from '../learn/nmf'
import { FREQUENCIES_HZ, LINE_COUNT } from './grid'
import {
  ENERGY_LEVELS,
  type CyclicSpectrum,
  type PauseSeconds,
  type SeverityFeatures,
} from './types'

const RANK = 45
const ITERATIONS = 30
const SWEEPS = 20

const STATISTICS = [
  'maximum',
  'minimum',
  'median',
  'standard deviation',
  'variance',
  'kurtosis',
  'skewness',
]

export const TRANSITION_COUNT = ENERGY_LEVELS.length ** 2

export const FEATURE_NAMES = [
  ...ENERGY_LEVELS.flatMap((from) => ENERGY_LEVELS.map((to) => `From ${from} to ${to}`)),
  ...[
    ...Array.from({ length: RANK }, (_, component) => `Cyclic component ${component + 1}`),
    ...FREQUENCIES_HZ.map((hz) => `Band at ${Math.round(hz)} Hz`),
  ].flatMap((what) => STATISTICS.map((statistic) => `${what}: ${statistic}`)),
]

/** What a model reads of a night. Nothing in it depends on any other night. */
export interface ModelInput {
  transitions: number[]
  /** The cyclic spectrum from Otsu's threshold up, with a row to each band. */
  bands: SparseRow[]
}

/** The components that cyclic spectra are made of. Only the lines that some night uses are listed. */
export type Basis = { line: number; weights: number[] }[]

function thresholded({ magnitudes, threshold }: CyclicSpectrum): SparseRow[] {
  return FREQUENCIES_HZ.map((_, band) => {
    const row = magnitudes.subarray(band * LINE_COUNT, (band + 1) * LINE_COUNT)
    const columns = [...row.keys()].filter((line) => row[line] >= threshold)
    return { columns, values: columns.map((line) => row[line]) }
  })
}

export function inputOf(features: SeverityFeatures, pauseSeconds: PauseSeconds): ModelInput {
  const table = pauseSeconds === 20 ? features.publishedTransitions : features.transitions
  return { transitions: table.flat(), bands: thresholded(features.cyclic) }
}

export function fitBasis(inputs: readonly ModelInput[], random: Random): Basis {
  const rows = inputs.flatMap(({ bands }) => bands).filter(({ columns }) => columns.length > 0)
  const factors = randomFactors(rows, LINE_COUNT, RANK, random)
  factorise(rows, factors, ITERATIONS)
  // A factorisation leaves each component's scale open, and the statistics of a band compare them.
  const lengths = Array.from({ length: RANK }, (_, component) =>
    Math.hypot(...factors.basis.map((weights) => weights[component])),
  )
  return factors.basis
    .map((weights, line) => ({
      line,
      weights: lengths.map((length, k) =>
        length > 0 ? Number((weights[k] / length).toFixed(6)) : 0,
      ),
    }))
    .filter(({ weights }) => weights.some((weight) => weight > 0))
}

/** In the order of `STATISTICS`, and as MATLAB defines them. A constant has no shape, and gets 0. */
export function statisticsOf(values: Float64Array): number[] {
  const centre = mean(values)
  let [second, third, fourth] = [0, 0, 0]
  for (const value of values) {
    const square = (value - centre) * (value - centre)
    second += square / values.length
    third += (square * (value - centre)) / values.length
    fourth += (square * square) / values.length
  }
  const variance = (second * values.length) / (values.length - 1)
  const [most, least] = [Math.max(...values), Math.min(...values)]
  const shape = most > least ? [fourth / second ** 2, third / second ** 1.5] : [0, 0]
  return [most, least, median(values), Math.sqrt(variance), variance, ...shape]
}

/** In the order of `FEATURE_NAMES`. */
export function vectorsOf(inputs: readonly ModelInput[], basis: Basis): number[][] {
  const lines = Array.from({ length: LINE_COUNT }, () => new Float64Array(RANK))
  for (const { line, weights } of basis) lines[line].set(weights)
  const activations = activationsOf(
    inputs.flatMap(({ bands }) => bands),
    lines,
    SWEEPS,
  )
  return inputs.map(({ transitions, bands }, night) => {
    const byBand = activations.slice(night * bands.length, (night + 1) * bands.length)
    const byComponent = Array.from({ length: RANK }, (_, k) =>
      new Float64Array(byBand.length).map((_, band) => byBand[band][k]),
    )
    return transitions.concat(...[...byComponent, ...byBand].map(statisticsOf))
  })
}
