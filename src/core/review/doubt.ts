import { median } from '../dsp/statistics'
import type { LedgerEpisode } from '../labels/ledger'
import { className, type SoundClass } from '../model/classes'
import type { Suggestion } from '../night/suggestions'
import { duration } from '../time/interval'

/** From here up, a proposal should be heard before it is accepted. */
export const DOUBTFUL = 1

/** A class needs this many sounds before one can be odd among them. */
const MIN_CLASS_SIZE = 8

/** An odd sound lies this many robust deviations from its class's median. */
const ODD_DEVIATIONS = 3

/** Above this, plain breathing and a soft snore are easily confused. */
const CLEAR_BREATH_SNR_DB = 10

export interface Doubt {
  /** Only orders the queue: it is no probability. */
  score: number
  reason: string
  /** How far the sound lies from its class's typical one, in robust deviations. */
  oddness: number
}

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

type Oddity = { deviations: number; word: string }

function oddityAmong(members: readonly LedgerEpisode[]): (episode: LedgerEpisode) => Oddity {
  const norms = TRAITS.map((trait) => {
    const values = members.map((member) => trait.of(member)).filter(Number.isFinite)
    const centre = values.length >= MIN_CLASS_SIZE ? median(values) : NaN
    const spread = 1.4826 * median(values.map((value) => Math.abs(value - centre)))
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

const IN_OR_AFTER_EVENT: SoundClass[] = ['post_apnea', 'post_hypopnea', 'intra_apnea', 'hypopnea']

function soundAgainstPsg(
  { acousticClass }: LedgerEpisode,
  proposed: SoundClass,
): [number, string] | null {
  if (acousticClass === 'post_apnea' && proposed !== 'post_apnea' && proposed !== 'post_hypopnea') {
    return [2.5, 'The sound ends a pause in breathing, and the PSG has no event ending here.']
  }
  if (acousticClass === 'intra_apnea' && !IN_OR_AFTER_EVENT.includes(proposed)) {
    return [2, 'The sound lies in a pause in breathing, and the PSG has no event here.']
  }
  if (acousticClass === 'intra_apnea' && proposed.startsWith('post')) {
    return [2.5, 'The PSG ends an event here, and the pause in the sound goes on.']
  }
  if (proposed === 'post_apnea' && acousticClass !== 'post_apnea') {
    return [1.5, 'The PSG ends an apnea here, and no pause was heard before this sound.']
  }
  if (proposed === 'intra_apnea' && acousticClass !== 'intra_apnea') {
    return [1.5, 'The PSG has an apnea here, and breathing seems to go on.']
  }
  return null
}

function grounds(
  episode: LedgerEpisode,
  suggestion: Suggestion,
  oddity: Oddity,
): [number, string][] {
  const { features, character } = episode
  const name = className(suggestion.class).toLowerCase()
  const all: ([number, string] | null | false)[] = [
    features === null && [3, 'Drawn where the detector heard nothing.'],
    suggestion.closeCall && [2, `A close call. ${suggestion.reason}`],
    suggestion.origin !== 'sound' && soundAgainstPsg(episode, suggestion.class),
    character === 'other' && [
      1.2,
      'Unlike the night’s breath sounds, but it may be an unusual one.',
    ],
    suggestion.class === 'breath' &&
      features !== null && [
        Math.min(2, 2 ** ((features.snrDb - CLEAR_BREATH_SNR_DB) / 4)),
        'Loud for plain breathing: it may be a soft snore.',
      ],
    [
      Math.min(1.9, (oddity.deviations / ODD_DEVIATIONS) ** 2),
      `Much ${oddity.word} than the night’s other ${name} sounds.`,
    ],
  ]
  return all.filter((ground) => Array.isArray(ground))
}

/** How much each proposal needs a doctor's ear, and why. `suggestions` go with `episodes`, one for one. */
export function doubtsOf(
  episodes: readonly LedgerEpisode[],
  suggestions: readonly Suggestion[],
): Doubt[] {
  const judges = new Map(
    [...new Set(suggestions.map((suggestion) => suggestion.class))].map((proposed) => [
      proposed,
      oddityAmong(episodes.filter((_, i) => suggestions[i].class === proposed)),
    ]),
  )
  return episodes.map((episode, i) => {
    const oddity = judges.get(suggestions[i].class)?.(episode) ?? { deviations: 0, word: '' }
    const [[strongest, reason], ...others] = grounds(episode, suggestions[i], oddity).sort(
      (a, b) => b[0] - a[0],
    )
    const isDoubtful = strongest >= DOUBTFUL
    // Further grounds move a doubtful sound up the queue, and never make one doubtful.
    const support = isDoubtful ? others.reduce((total, [score]) => total + score / 4, 0) : 0
    return {
      score: strongest + support,
      reason: isDoubtful ? reason : '',
      oddness: oddity.deviations,
    }
  })
}
