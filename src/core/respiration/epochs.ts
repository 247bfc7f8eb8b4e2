import { clamp, median } from '../dsp/statistics'
import { firstIndexWhere, overlap, touching, type Interval } from '../time/interval'
import { epochFeatures, type EpochFeatures } from './epoch-features'
import { during, FLOW_RATE_HZ, type Flow } from './flow'

const FLOW_EPOCH_SECONDS = 20

/** The paper's thresholds, as shares of each feature's value in normal breathing. */
const ENERGY = { low: 0.33, high: 1.5 }
const RATE = { low: 0.5, high: 1.5 }
const STRENGTH = { low: 0.75, high: 0.95 }

/** An epoch is an example of breathing if it and a neighbour have such a rhythm. */
const BREATHING = { minHz: 0.1, maxHz: 0.8, minStrength: 0.7 }

/** Five minutes' worth, so that a few odd ones do not move the median. */
const CALIBRATION_EPOCHS = 15

const UNMEASURED: EpochFeatures = {
  energy: NaN,
  zeroCrossingHz: NaN,
  dominantHz: NaN,
  strength: NaN,
}

export type EpochClass = 'normal' | 'apnea' | 'artifact' | 'unclassified'

/** The features are NaN in an epoch that reaches into a gap. */
export interface FlowEpoch extends Interval, EpochFeatures {
  class: EpochClass
}

function hasBreathRhythm({ dominantHz, strength }: EpochFeatures): boolean {
  const { minHz, maxHz, minStrength } = BREATHING
  return strength >= minStrength && dominantHz >= minHz && dominantHz <= maxHz
}

function classOf(epoch: EpochFeatures, examples: readonly EpochFeatures[]): EpochClass {
  const share = (feature: keyof EpochFeatures): number =>
    epoch[feature] / median(examples.map((example) => example[feature]))
  const energy = share('energy')
  const rate = share('zeroCrossingHz')
  const strength = share('strength')
  if (energy < ENERGY.low) return 'apnea'
  const hasRhythm = rate >= RATE.low && rate <= RATE.high && strength >= STRENGTH.low
  if (energy <= ENERGY.high) return hasRhythm ? 'normal' : 'unclassified'
  if (!hasRhythm) return 'artifact'
  return strength >= STRENGTH.high ? 'normal' : 'unclassified'
}

/** Every whole epoch of the night, each held against the steady breathing nearest to it. */
export function classifyEpochs(
  flow: Flow,
  apneas: readonly Interval[],
  unreadable: readonly Interval[],
): FlowEpoch[] {
  const count = Math.floor(flow.values.length / FLOW_RATE_HZ / FLOW_EPOCH_SECONDS)
  const epochs = Array.from({ length: count }, (_, i) => {
    const span = { start: i * FLOW_EPOCH_SECONDS, end: (i + 1) * FLOW_EPOCH_SECONDS }
    const inGap = touching(flow.gaps, span).length > 0
    return { ...span, ...(inGap ? UNMEASURED : epochFeatures(during(flow.values, span))) }
  })
  const isReadable = (epoch: Interval): boolean => touching(unreadable, epoch).length === 0
  const steady = epochs.filter(
    (epoch, i) =>
      isReadable(epoch) &&
      hasBreathRhythm(epoch) &&
      epochs.slice(Math.max(0, i - 1), i + 2).filter(hasBreathRhythm).length > 1 &&
      touching(apneas, epoch).every((apnea) => overlap(apnea, epoch) < FLOW_EPOCH_SECONDS / 4),
  )
  return epochs.map((epoch) => {
    const nearest = firstIndexWhere(steady, ({ start }) => start >= epoch.start)
    const last = Math.max(0, steady.length - CALIBRATION_EPOCHS)
    const first = clamp(nearest - Math.floor(CALIBRATION_EPOCHS / 2), 0, last)
    const examples = steady.slice(first, first + CALIBRATION_EPOCHS)
    const canJudge = isReadable(epoch) && examples.length > 0
    return { ...epoch, class: canJudge ? classOf(epoch, examples) : 'unclassified' }
  })
}
