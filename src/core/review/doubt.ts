import type { LedgerEpisode } from '../labels/ledger'
import type { SoundClass } from '../model/classes'
import type { Suggestion } from '../night/suggestions'
import { oddityAmong, type Oddity } from './oddity'
import { snoreOrBreathDoubts } from './snore-or-breath'

/** From here up, a proposal should be heard before it is accepted. */
export const DOUBTFUL = 1

/** An odd sound lies this many robust deviations from its class's median. */
const ODD_DEVIATIONS = 3

export interface Doubt {
  /** Only orders the queue: it is no probability. */
  score: number
  reason: string
  /** How far the sound lies from its class's typical one, in robust deviations. */
  oddness: number
}

const SNORED: SoundClass[] = ['snore', 'hypopnea']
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
  snoreOrBreath: number,
): [number, string][] {
  const { features, character } = episode
  const all: ([number, string] | null | false)[] = [
    features === null && [3, 'Drawn where the detector heard nothing.'],
    suggestion.closeCall && [2, `A close call. ${suggestion.reason}`],
    suggestion.origin !== 'sound' && soundAgainstPsg(episode, suggestion.class),
    character === 'other' && [
      1.2,
      'Unlike the night’s breath sounds, but it may be an unusual one.',
    ],
    suggestion.class === 'breath' && [
      snoreOrBreath,
      'Not far from the snores around it: it may be a soft snore.',
    ],
    SNORED.includes(suggestion.class) && [
      snoreOrBreath,
      'Barely a snore: it may be a loud breath.',
    ],
    [
      Math.min(1.9, (oddity.deviations / ODD_DEVIATIONS) ** 2),
      `Much ${oddity.word} than most sounds of its class.`,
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
  const snoreOrBreath = snoreOrBreathDoubts(episodes)
  return episodes.map((episode, i) => {
    const oddity = judges.get(suggestions[i].class)?.(episode) ?? { deviations: 0, word: '' }
    const all = grounds(episode, suggestions[i], oddity, snoreOrBreath[i])
    const [[strongest, reason], ...others] = all.sort((a, b) => b[0] - a[0])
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
