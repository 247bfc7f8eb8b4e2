import { roundTo, sum } from '../dsp/statistics'
import type { Ledger, Verdict } from '../labels/ledger'
import { cohenKappa, fleissKappa, type Kappa } from './kappa'

/** An episode that two or more raters have labelled. */
export interface Rated {
  episodeId: string
  opinions: Verdict[]
}

/** Overall, and for each class against the rest. */
export interface Kappas {
  overall: Kappa
  byClass: Kappa[]
}

export interface PairAgreement extends Kappas {
  raters: [string, string]
  /** The episodes in each cell: the first rater's class by row, the second's by column. */
  cells: string[][][]
}

export interface Agreement {
  raters: string[]
  /** Those that were used. Tables and `byClass` are in this order. */
  classes: string[]
  fleiss: Kappas
  pairs: PairAgreement[]
}

/** Labels accepted in bulk were never heard, and would only measure the proposals against themselves. */
export function ratedEpisodes(ledger: Ledger, blindOnly: boolean): Rated[] {
  return ledger.episodes
    .map(({ id }) => ({
      episodeId: id,
      opinions: ledger.opinions(id).filter(({ bulk, blind }) => !bulk && (blind || !blindOnly)),
    }))
    .filter(({ opinions }) => opinions.length >= 2)
}

export function isDisputed(opinions: readonly Verdict[]): boolean {
  return opinions.some((opinion) => opinion.class !== opinions[0].class)
}

function pairAgreement(
  rated: readonly Rated[],
  raters: [string, string],
  classes: readonly string[],
): PairAgreement {
  const cells = classes.map(() => classes.map((): string[] => []))
  for (const { episodeId, opinions } of rated) {
    const [first, second] = raters.map((name) => opinions.find(({ rater }) => rater === name))
    if (first && second)
      cells[classes.indexOf(first.class)][classes.indexOf(second.class)].push(episodeId)
  }
  const table = cells.map((row) => row.map((cell) => cell.length))
  const overall = cohenKappa(table)
  const byClass = classes.map((_, k) => {
    const both = table[k][k]
    const onlyFirst = sum(table[k]) - both
    const onlySecond = sum(table.map((row) => row[k])) - both
    return cohenKappa([
      [both, onlyFirst],
      [onlySecond, overall.count - both - onlyFirst - onlySecond],
    ])
  })
  return { raters, cells, overall, byClass }
}

/** Null where no episode has two raters. */
export function agreementOf(
  rated: readonly Rated[],
  classOrder: readonly string[],
): Agreement | null {
  if (rated.length === 0) return null
  const opinions = rated.flatMap((episode) => episode.opinions)
  const raters = [...new Set(opinions.map(({ rater }) => rater))].sort()
  const used = new Set(opinions.map((opinion) => opinion.class))
  const classes = [...new Set([...classOrder, ...used])].filter((id) => used.has(id))
  const votes = rated.map((episode) =>
    classes.map((id) => episode.opinions.filter((opinion) => opinion.class === id).length),
  )
  return {
    raters,
    classes,
    fleiss: {
      overall: fleissKappa(votes),
      byClass: classes.map((_, k) => fleissKappa(votes.map((row) => [row[k], sum(row) - row[k]]))),
    },
    pairs: raters
      .flatMap((first, i) =>
        raters.slice(i + 1).map((second) => pairAgreement(rated, [first, second], classes)),
      )
      .filter(({ overall }) => overall.count > 0),
  }
}

/** `0.82 (0.75 to 0.89)`, or a dash where kappa is not defined. Too few episodes give no interval. */
export function formatKappa({ kappa, low, high }: Kappa): string {
  if (!Number.isFinite(kappa)) return '–'
  const text = (value: number): string => roundTo(value, 2).toFixed(2)
  return `${text(kappa)}${high - low > 1e-9 ? ` (${text(low)} to ${text(high)})` : ''}`
}
