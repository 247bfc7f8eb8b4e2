import type { Signal } from '../model/psg'
import { byStart, joinNear, touching, type Interval } from '../time/interval'
import { findPauses } from './apneas'
import { classifyEpochs, type FlowEpoch } from './epochs'
import { excursionOf } from './excursion'
import { readFlow } from './flow'
import { findUnreadable, isOffScale } from './sensor'

/** What a flow signal shows, on the PSG axis. Every list is ordered and disjoint. */
export interface Respiration {
  epochs: FlowEpoch[]
  apneas: Interval[]
  /** Gaps, and where the sensor is dead or unplugged, so that an apnea would go unnoticed. */
  unreadable: Interval[]
}

/** A second opinion on the night, from the PSG's own flow, in either polarity and any unit. */
export function analyseRespiration(signal: Signal): Respiration {
  const flow = readFlow(signal)
  const excursion = excursionOf(flow.values)
  const lost = findUnreadable(flow, excursion)
  const apneas: Interval[] = []
  const faults: Interval[] = []
  for (const pause of findPauses(excursion)) {
    const isFault = touching(lost, pause).length > 0 || isOffScale(flow, pause)
    const verdict = isFault ? faults : apneas
    verdict.push(pause)
  }
  const unreadable = joinNear([...lost, ...faults].sort(byStart))
  return { epochs: classifyEpochs(flow, apneas, unreadable), apneas, unreadable }
}
