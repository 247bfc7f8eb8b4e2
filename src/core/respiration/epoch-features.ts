import { burg } from '../dsp/burg'
import { groupMeans } from '../dsp/running'
import { mean, standardDeviation } from '../dsp/statistics'
import { FLOW_RATE_HZ } from './flow'

/** At the paper's 20 Hz, a breath turns the poles so little that any noise makes them real. */
const MODEL_RATE_HZ = 2

export interface EpochFeatures {
  /** The mean square about the epoch's mean, in the square of the channel's unit. */
  energy: number
  /** How often the flow rises through its own RMS. */
  zeroCrossingHz: number
  /** The angle of the AR(2) model's poles. 0 where they are real, and there is no rhythm. */
  dominantHz: number
  /** Their radius, from 0 for no rhythm to 1 for a pure tone. */
  strength: number
}

/** The flow must come back through zero in between, or a ripple on a crest would count twice. */
function countCrossings(flow: Float32Array, level: number): number {
  let count = 0
  let isArmed = flow[0] / level <= 1
  for (const value of flow) {
    if (value / level < 0) isArmed = true
    else if (isArmed && value / level > 1) {
      count++
      isArmed = false
    }
  }
  return count
}

function rhythmOf(flow: Float32Array): Pick<EpochFeatures, 'dominantHz' | 'strength'> {
  const [a1, a2] = burg(groupMeans(flow, FLOW_RATE_HZ / MODEL_RATE_HZ), 2)
  if (a1 ** 2 + 4 * a2 >= 0) return { dominantHz: 0, strength: 0 }
  const strength = Math.sqrt(-a2)
  return { dominantHz: (Math.acos(a1 / (2 * strength)) * MODEL_RATE_HZ) / (2 * Math.PI), strength }
}

/** The respiration paper's four features, of one epoch's flow at `FLOW_RATE_HZ`. */
export function epochFeatures(values: Float32Array): EpochFeatures {
  const baseline = mean(values)
  const flow = values.map((value) => value - baseline)
  const rms = standardDeviation(flow)
  // A flattened inspiration may stay under the RMS, and either sign may be inspiration.
  const crossings = Math.max(countCrossings(flow, rms), countCrossings(flow, -rms))
  return {
    energy: rms ** 2,
    zeroCrossingHz: (crossings * FLOW_RATE_HZ) / flow.length,
    ...rhythmOf(flow),
  }
}
