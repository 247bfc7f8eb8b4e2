import { runsWhere } from '../dsp/runs'
import { mean, standardDeviation } from '../dsp/statistics'
import { duration } from '../time/interval'
import { ENVELOPE_RATE_HZ } from './envelope'

const WINDOW = 180 * ENVELOPE_RATE_HZ
const HOP = 30 * ENVELOPE_RATE_HZ
const DEVIATIONS = 4

/** A longer run of loud values is the sleeper's own level. */
const MAX_OUTLIER_RUN = 0.05 * WINDOW

/**
 * Clips coughs and snorts out of an energy envelope. The paper counts its 4σ from zero, which
 * clips every breath of a steady signal.
 */
export function clipOutliers(energy: Float32Array, from: 'zero' | 'mean'): Float32Array {
  const clipped = energy.slice()
  for (let first = 0; first === 0 || first + WINDOW - HOP < energy.length; first += HOP) {
    const window = energy.subarray(first, first + WINDOW)
    const limit = (from === 'mean' ? mean(window) : 0) + DEVIATIONS * standardDeviation(window)
    for (const run of runsWhere(window.length, (i) => window[i] > limit)) {
      if (duration(run) > MAX_OUTLIER_RUN) continue
      for (let i = first + run.start; i < first + run.end; i++) {
        clipped[i] = Math.min(clipped[i], limit)
      }
    }
  }
  return clipped
}
