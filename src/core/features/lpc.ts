import { clamp } from '../dsp/statistics'
import { nelderMead } from '../learn/nelder-mead'

const LPC_ORDER = 20

/** In orders. Outside these the curve no longer changes, and the search would drift. */
const SHORTEST_TIME = 0.05
const LONGEST_TIME = 100

const SEARCH = { step: 1, tolerance: 0.01, maxIterations: 100 }

/** The share of a frame's power that is left unpredicted, at each order from 1: Levinson–Durbin. */
export function lpcErrors(frame: ArrayLike<number>, maxOrder = LPC_ORDER): Float64Array {
  const lags = new Float64Array(maxOrder + 1)
  for (let lag = 0; lag <= maxOrder; lag++) {
    let total = 0
    for (let i = lag; i < frame.length; i++) total += frame[i] * frame[i - lag]
    lags[lag] = total
  }
  const errors = new Float64Array(maxOrder).fill(1)
  if (lags[0] === 0) return errors
  const taps = new Float64Array(maxOrder + 1)
  const earlier = new Float64Array(maxOrder + 1)
  let error = lags[0]
  for (let order = 1; order <= maxOrder; order++) {
    let missed = lags[order]
    for (let i = 1; i < order; i++) missed -= taps[i] * lags[order - i]
    const reflection = error > 0 ? clamp(missed / error, -1, 1) : 0
    earlier.set(taps)
    for (let i = 1; i < order; i++) taps[i] -= reflection * earlier[order - i]
    taps[order] = reflection
    error *= 1 - reflection ** 2
    errors[order - 1] = error / lags[0]
  }
  return errors
}

export interface ErrorCurve {
  first: number
  last: number
  /** τ₁ and τ₂, in orders. */
  exponentialTime: number
  hyperbolicTime: number
}

/** Fits `last + (first − last) · exp(−k / τ₁) / (1 + k / τ₂)`, where k is the order less one. */
export function fitErrorCurve(errors: Float64Array): ErrorCurve {
  const first = errors[0]
  const last = errors[errors.length - 1]
  const fall = errors.map((error) => (first > last ? (error - last) / (first - last) : 0))
  const timeOf = (logarithm: number): number =>
    clamp(Math.exp(logarithm), SHORTEST_TIME, LONGEST_TIME)
  const misfit = (point: number[]): number => {
    const decay = Math.exp(-1 / timeOf(point[0]))
    const slope = 1 / timeOf(point[1])
    let total = 0
    for (let k = 1, exponential = decay; k < fall.length; k++, exponential *= decay) {
      const miss = exponential / (1 + k * slope) - fall[k]
      total += miss * miss
    }
    return total
  }
  const [exponentialTime, hyperbolicTime] = nelderMead(misfit, [1, 1], SEARCH).point.map(timeOf)
  return { first, last, exponentialTime, hyperbolicTime }
}
