import { runningMax, runningMean, runningMin, runningQuantile } from '../dsp/running'
import { FLOW_RATE_HZ } from './flow'

/** Three values damp the heartbeat and a pressure machine's probing, which go on in an apnea. */
const SMOOTHING_RADIUS = 1

/** Half of a sliding window that holds a whole breath of the slowest sleeper. */
const WINDOW_RADIUS = 4 * FLOW_RATE_HZ

/** How far on each side of its own time the flow bears on an excursion. */
export const REACH_SECONDS = (WINDOW_RADIUS + SMOOTHING_RADIUS) / FLOW_RATE_HZ

/** How far the flow swings from its zero line, in a window around each moment. */
export interface Excursion {
  up: Float32Array
  down: Float32Array
  /** From peak to trough. */
  whole: Float32Array
}

export function excursionOf(flow: Float32Array): Excursion {
  const smooth = runningMean(flow, SMOOTHING_RADIUS)
  // A median follows the slow tail that an amplifier adds to a deep breath, and not the breath.
  const zeroLine = runningQuantile(smooth, WINDOW_RADIUS, 0.5)
  const swing = smooth.map((value, i) => value - zeroLine[i])
  const up = runningMax(swing, WINDOW_RADIUS).map((value) => Math.max(0, value))
  const down = runningMin(swing, WINDOW_RADIUS).map((value) => Math.max(0, -value))
  return { up, down, whole: up.map((value, i) => value + down[i]) }
}
