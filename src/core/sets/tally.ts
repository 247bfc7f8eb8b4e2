// A night boiled down to what any query needs for its counts, so that counting replays no ledger.
import { choose, isLoudEnough, type Standing, type Vote } from './choose'
import type { SetQuery } from './query'

/** The episodes of which the same has been said. */
interface Group extends Standing {
  /** How many there are at each loudness. */
  counts: [snrDb: number | null, count: number][]
}

export type Tally = Group[]

function voteOf({ rater, class: name, unsure, bulk, blind }: Vote): Vote {
  return { rater, class: name, unsure, bulk, blind }
}

export function tallyOf(episodes: readonly (Standing & { snrDb: number | null })[]): Tally {
  const groups = new Map<string, Map<number | null, number>>()
  for (const { opinions, adjudication, proposal, snrDb } of episodes) {
    const standing: Standing = {
      opinions: opinions.map(voteOf),
      adjudication: adjudication && voteOf(adjudication),
      proposal: opinions.length > 0 || adjudication ? '' : proposal,
    }
    const key = JSON.stringify(standing)
    const counts = groups.get(key) ?? new Map<number | null, number>()
    groups.set(key, counts.set(snrDb, (counts.get(snrDb) ?? 0) + 1))
  }
  return [...groups].map(([key, counts]) => ({
    ...(JSON.parse(key) as Standing),
    counts: [...counts],
  }))
}

export function countTally(tally: Tally, query: SetQuery): { class: string; count: number }[] {
  return tally.flatMap((group) => {
    const choice = choose(group, query)
    if (!choice) return []
    let count = 0
    for (const [snrDb, more] of group.counts) if (isLoudEnough(snrDb, query)) count += more
    return [{ class: choice.class, count }]
  })
}
