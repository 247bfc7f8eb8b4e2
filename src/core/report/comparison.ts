import { matchIntervals } from '../evaluation/matching'
import { isApnea, isRespiratory, type EventType } from '../model/psg'
import type { Study } from '../model/study'
import { recordedStretches } from '../night/suggestions'
import {
  byStart,
  duration,
  joinNear,
  overlap,
  totalDuration,
  touching,
  without,
  type Interval,
} from '../time/interval'
import { allOntoAudioAxis } from '../time/sync-map'
import { within } from './time-base'

/** An event is held against the sound only if this much of it could be heard. */
const MIN_AUDIBLE_SHARE = 0.75

export interface ComparedEvent extends Interval {
  /** As it was scored. Null for an apnea that only the sound has. */
  type: EventType | null
  /** A hypopnea is `found` where the sound has a pause in it, though the sound does not look for hypopneas. */
  outcome: 'found' | 'missed' | 'unjudged' | 'added'
}

/** Each scored apnea and hypopnea that the sound covers, and each apnea that it adds. Null without a scoring in sync. */
export function compareWithPsg({
  psg,
  sync,
  apneas,
  gaps,
  inaudible,
  duration: seconds,
}: Study): ComparedEvent[] | null {
  if (!psg?.events.some(({ type }) => isRespiratory(type)) || sync?.status !== 'synced') return null
  const scored = allOntoAudioAxis(sync.anchors, psg.events).filter(
    ({ type, start, end }) => isRespiratory(type) && end > 0 && start < seconds,
  )
  const audible = without(
    [{ start: 0, end: seconds }],
    joinNear([...gaps, ...inaudible].sort(byStart)),
  )
  const matches = matchIntervals(
    scored.filter(({ type }) => isApnea(type)),
    apneas,
  )
  const matched = new Set(matches.values())
  const unmatched = apneas.filter((apnea) => !matched.has(apnea))
  const hypopneas = scored.filter(({ type }) => type === 'hypopnea')

  const outcomeOf = (event: (typeof scored)[number]): ComparedEvent['outcome'] => {
    if (
      event.type === 'hypopnea'
        ? unmatched.some((apnea) => overlap(apnea, event) > 0)
        : matches.has(event)
    )
      return 'found'
    // An event inside a stall of the recorder has no length on this axis.
    return totalDuration(within([event], audible)) > MIN_AUDIBLE_SHARE * duration(event)
      ? 'missed'
      : 'unjudged'
  }
  // Scorers mark nothing in wake, nor where the PSG did not record.
  const notAsleep = psg.stages.filter(({ stage }) => stage === 'W' || stage === 'unscored')
  const scorable = allOntoAudioAxis(sync.anchors, without(recordedStretches(psg), notAsleep))
  const added = unmatched.filter(
    (apnea) =>
      touching(scorable, apnea).length > 0 &&
      hypopneas.every((hypopnea) => overlap(apnea, hypopnea) === 0),
  )
  return [
    ...scored.map((event): ComparedEvent => ({
      start: event.start,
      end: event.end,
      type: event.type,
      outcome: outcomeOf(event),
    })),
    ...added.map(({ start, end }): ComparedEvent => ({ start, end, type: null, outcome: 'added' })),
  ].sort(byStart)
}
