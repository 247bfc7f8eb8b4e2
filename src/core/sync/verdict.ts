import { sum } from '../dsp/statistics'
import { duration, overlap, type Interval } from '../time/interval'
import { formatDuration } from '../time/wall-clock'
import type { Alignment } from './align'
import { hiddenStallOdds, type Standing } from './odds'
import type { Stall } from './stalls'
import { WRONG_SHARE } from './timing'
import { MIN_SCORE } from './trace'

/** How far each piece must outscore its best rival. */
const MIN_LEAD = 10

/** Allows for an end of the night that holds no evidence, up to about a quarter of the whole. */
const MAX_UNREFUTED_ODDS = 0.2
const MAX_SUSPECTED_ODDS = 0.025

/** A map must rest on this much of the night, and not on a few stretches. */
const MIN_MATCHED_SHARE = 0.5

interface Findings {
  alignment: Alignment
  /** One for each piece. */
  standings: readonly Standing[]
  score: number
  stalls: readonly Stall[]
  shared: Interval
  gaps: readonly Interval[]
}

/** The first reason not to trust a map, for a doctor to read. Null if there is none. */
export function findDoubt(evidence: string, findings: Findings): string | null {
  const { alignment, standings, score, stalls, shared, gaps } = findings
  const heardIn = (stretch: Interval): number =>
    duration(stretch) - sum(gaps.map((gap) => overlap(gap, stretch)))
  const graceSeconds = WRONG_SHARE * duration(shared)

  if (score < MIN_SCORE) return `The sound does not match ${evidence} clearly enough anywhere.`
  if (standings.some((own) => own.score - own.rivalScore < MIN_LEAD)) {
    return `The sound fits ${evidence} almost equally well in more than one place.`
  }
  const backwards = stalls.find(({ seconds }) => seconds <= 0)
  if (backwards) {
    return `Near ${formatDuration(backwards.audio)} the sound steps back against ${evidence}. The files may be out of order or overlap, or the PSG was paused.`
  }
  if (sum(alignment.pieces.map(heardIn)) < MIN_MATCHED_SHARE * heardIn(shared)) {
    return `Less than half of the sound matches ${evidence}.`
  }
  const leeways = stalls.map(({ audio, bounds }) =>
    Math.max(heardIn({ ...bounds, end: audio }), heardIn({ ...bounds, start: audio })),
  )
  if (sum(leeways) > graceSeconds) {
    const { start, end } = stalls[leeways.indexOf(Math.max(...leeways))].bounds
    return `The recorder seems to have stalled between ${formatDuration(start)} and ${formatDuration(end)}, but ${evidence} cannot show just when.`
  }
  const unconfirmed = (['start', 'end'] as const).find((side) => {
    const { unrefuted, suspected } = hiddenStallOdds(alignment, side, shared, graceSeconds)
    return unrefuted > MAX_UNREFUTED_ODDS || suspected > MAX_SUSPECTED_ODDS
  })
  if (unconfirmed) {
    return `Most of the sound matches ${evidence}, but nothing confirms its ${unconfirmed}, where the recorder may have stalled.`
  }
  return null
}
