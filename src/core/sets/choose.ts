import type { Ledger, LedgerEpisode, Verdict } from '../labels/ledger'
import type { SetQuery } from './query'
import type { Basis } from './set'

/** As much of a label as a query asks about. */
export type Vote = Pick<Verdict, 'rater' | 'class' | 'unsure' | 'bulk' | 'blind'>

/** All that has been said of one episode. */
export interface Standing<V extends Vote = Vote> {
  /** The oldest first. */
  opinions: V[]
  adjudication: V | null
  /** The PSG's or the detector's. Never a model's, which would teach the next model its errors. */
  proposal: string
}

export interface Choice<V extends Vote = Vote> {
  class: string
  basis: Exclude<Basis, 'imported'>
  /** The deciding one first. */
  votes: V[]
}

export function standingOf(ledger: Ledger, episodeId: string, proposal: string): Standing<Verdict> {
  const adjudication = ledger.adjudication(episodeId) ?? null
  return { opinions: ledger.opinions(episodeId), adjudication, proposal }
}

/** Null where the detector heard nothing. */
export function wholeSnrDb({ features }: Pick<LedgerEpisode, 'features'>): number | null {
  return features && Math.floor(features.snrDb)
}

export function isLoudEnough(snrDb: number | null, { minSnrDb }: SetQuery): boolean {
  return minSnrDb === null || (snrDb !== null && snrDb >= minSnrDb)
}

/** The latest of two or more who heard the same, where they outnumber all the others. */
function agreedVote<V extends Vote>(opinions: readonly V[], query: SetQuery): V | undefined {
  const heard = opinions.filter(({ bulk }) => !bulk)
  const counting = heard.filter(({ unsure }) => !(unsure && query.withoutUnsure))
  return counting.findLast((vote) => {
    const agreeing = counting.filter((other) => other.class === vote.class).length
    return agreeing >= 2 && agreeing > heard.filter((other) => other.class !== vote.class).length
  })
}

function decide<V extends Vote>(standing: Standing<V>, query: SetQuery): Choice<V> | null {
  const { raters, blindOnly, agreement } = query
  const isNarrowed = raters.length > 0 || blindOnly
  const opinions = standing.opinions.filter(
    ({ rater, blind }) => (raters.length === 0 || raters.includes(rater)) && (blind || !blindOnly),
  )
  const { adjudication } = standing
  const by = (vote: V): Choice<V> => ({
    class: vote.class,
    basis: vote === adjudication ? 'adjudicated' : vote.bulk ? 'bulk' : 'heard',
    votes: [vote, ...opinions.filter((other) => other !== vote && other.class === vote.class)],
  })

  if (agreement === 'adjudicated')
    return adjudication && (!isNarrowed || opinions.length > 0) ? by(adjudication) : null
  if (agreement === 'agreed') {
    const vote = agreedVote(opinions, query)
    return vote && (adjudication ?? vote).class === vote.class ? by(vote) : null
  }
  if (adjudication && !isNarrowed) return by(adjudication)
  const vote = opinions.findLast(({ bulk }) => !bulk) ?? opinions.at(-1)
  if (vote) return by(vote)
  return isNarrowed ? null : { class: standing.proposal, basis: 'proposal', votes: [] }
}

/** An episode's class under a query. One that is left out never falls back on a lesser label. */
export function choose<V extends Vote>(standing: Standing<V>, query: SetQuery): Choice<V> | null {
  const choice = decide(standing, query)
  if (!choice) return null
  const isWanted =
    query.origins.includes(choice.basis === 'adjudicated' ? 'heard' : choice.basis) &&
    (query.classes.length === 0 || query.classes.includes(choice.class)) &&
    !(query.withoutUnsure && choice.votes.at(0)?.unsure)
  return isWanted ? choice : null
}
