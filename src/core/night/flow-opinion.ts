import type { Signal } from '../model/psg'
import type { FlowOpinion } from '../model/study'
import { analyseRespiration, type Respiration } from '../respiration/respiration'
import { totalDuration } from '../time/interval'

/** A later channel must be readable for this much more of the night to win over an earlier one. */
const MARGIN_SHARE = 0.05

export interface ChannelRespiration extends Respiration {
  channel: string
}

/** The flow channel that can be read for most of the night, and what it shows. */
export function bestRespiration(signals: readonly Signal[]): ChannelRespiration | null {
  let best: ChannelRespiration | null = null
  for (const signal of signals.filter(({ role }) => role === 'flow')) {
    const margin = (MARGIN_SHARE * signal.sampleCount) / signal.rateHz
    const toBeat: number = best ? totalDuration(best.unreadable) - margin : Infinity
    if (toBeat <= 0) break
    const respiration = analyseRespiration(signal)
    if (totalDuration(respiration.unreadable) < toBeat)
      best = { ...respiration, channel: signal.label }
  }
  return best
}

export function flowOpinion(signals: readonly Signal[]): FlowOpinion | null {
  const best = bestRespiration(signals)
  return (
    best && {
      ...best,
      epochs: best.epochs.map(({ start, end, class: found }) => ({ start, end, class: found })),
    }
  )
}
