import { sum } from '../dsp/statistics'
import { isApnea, type ScoredEvent } from '../model/psg'
import { byStart, duration, joinNear, overlap, touching, type Interval } from '../time/interval'

const SOURCES = ['sound', 'flow', 'scoring'] as const
export type ApneaSource = (typeof SOURCES)[number]

/** A source that misses more of a place than this has no say on it. */
const MAX_UNJUDGED_SHARE = 0.25

/** What one source makes of the night. */
export interface Opinion {
  apneas: readonly Interval[]
  /** Where it would have missed an apnea, or did not record. */
  unjudged: readonly Interval[]
}

/** All on one axis. */
export interface Opinions {
  sound: Opinion
  flow: Opinion | null
  scoring: { events: readonly ScoredEvent[]; unjudged: readonly Interval[] } | null
}

export interface Disagreement extends Interval {
  seenBy: ApneaSource[]
  /** Those that could judge the place, and found no apnea in it. */
  missedBy: ApneaSource[]
  reason: string
}

function merged(intervals: readonly Interval[]): Interval[] {
  return joinNear(intervals.toSorted(byStart))
}

function describe(place: Interval, seenBy: ApneaSource[], missedBy: ApneaSource[]): string {
  const subject = (sources: ApneaSource[]): string => sources.join(' and the ')
  const shows = seenBy.length > 1 ? 'show' : 'shows'
  const does = missedBy.length > 1 ? 'do' : 'does'
  const apnea = `an apnea of ${Math.round(duration(place))} s`
  return `The ${subject(seenBy)} ${shows} ${apnea}, but the ${subject(missedBy)} ${does} not.`
}

/** The places, in order, where one source has an apnea and another that could judge has none. */
export function findDisagreements({ sound, flow, scoring }: Opinions): Disagreement[] {
  const events = scoring?.events ?? []
  const scored = scoring && { ...scoring, apneas: events.filter(({ type }) => isApnea(type)) }
  const opinions = SOURCES.flatMap((source) => {
    const opinion = { sound, flow, scoring: scored }[source]
    if (!opinion) return []
    return [{ source, apneas: merged(opinion.apneas), unjudged: merged(opinion.unjudged) }]
  })
  const hypopneas = merged(events.filter(({ type }) => type === 'hypopnea'))

  return merged(opinions.flatMap(({ apneas }) => apneas)).flatMap((place) => {
    const seenBy: ApneaSource[] = []
    const missedBy: ApneaSource[] = []
    for (const { source, apneas, unjudged } of opinions) {
      const blind = sum(touching(unjudged, place).map((stretch) => overlap(stretch, place)))
      if (touching(apneas, place).length > 0) seenBy.push(source)
      else if (blind <= MAX_UNJUDGED_SHARE * duration(place)) missedBy.push(source)
    }
    // Scorers themselves often differ on whether an event is an apnea or a hypopnea.
    const isHypopnea = !seenBy.includes('scoring') && touching(hypopneas, place).length > 0
    if (missedBy.length === 0 || isHypopnea) return []
    return [{ ...place, seenBy, missedBy, reason: describe(place, seenBy, missedBy) }]
  })
}
