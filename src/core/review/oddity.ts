import { median, quantile } from '../dsp/statistics'
import type { LedgerEpisode } from '../labels/ledger'
import { duration } from '../time/interval'

/** A class needs this many sounds before one can be odd among them. */
const MIN_CLASS_SIZE = 8

/** From the first decile of a normal distribution to the last. */
const DEVIATIONS_BETWEEN_DECILES = 2.563

interface Trait {
  of(episode: LedgerEpisode): number
  /** Keeps a class of near-identical sounds from making every difference odd. */
  leastSpread: number
  words: [less: string, more: string]
}

const TRAITS: Trait[] = [
  { of: (episode) => Math.log2(duration(episode)), leastSpread: 0.3, words: ['shorter', 'longer'] },
  { of: ({ features }) => features?.snrDb ?? NaN, leastSpread: 3, words: ['fainter', 'louder'] },
  {
    of: ({ features }) => Math.log2(features?.centroidHz ?? NaN),
    leastSpread: 0.5,
    words: ['lower', 'higher-pitched'],
  },
  {
    of: ({ features }) => features?.flutter ?? NaN,
    leastSpread: 0.05,
    words: ['smoother', 'rougher'],
  },
]

export interface Oddity {
  deviations: number
  /** For the trait that stands out most, as in "much louder". */
  word: string
}

/** A judge of how far a sound lies from the typical one among `members`. */
export function oddityAmong(members: readonly LedgerEpisode[]): (episode: LedgerEpisode) => Oddity {
  const norms = TRAITS.map((trait) => {
    const values = members.map((member) => trait.of(member)).filter(Number.isFinite)
    const centre = values.length >= MIN_CLASS_SIZE ? median(values) : NaN
    // A sleeper has more than one way to snore, so the spread takes in all but the tails.
    const spread = (quantile(values, 0.9) - quantile(values, 0.1)) / DEVIATIONS_BETWEEN_DECILES
    return { trait, centre, spread: Math.max(spread, trait.leastSpread) }
  })
  return (episode) =>
    norms.reduce(
      (oddest: Oddity, { trait, centre, spread }) => {
        const z = (trait.of(episode) - centre) / spread
        return Math.abs(z) > oddest.deviations
          ? { deviations: Math.abs(z), word: trait.words[z < 0 ? 0 : 1] }
          : oddest
      },
      { deviations: 0, word: '' },
    )
}
