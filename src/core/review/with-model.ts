import type { LedgerEpisode } from '../labels/ledger'
import { allClasses, className, type ClassDefinition } from '../model/classes'
import type { Study } from '../model/study'
import { suggestions as ruleSuggestions, type Suggestion } from '../night/suggestions'
import type { EpisodePrediction, ModelProposals } from '../sets/trained'
import { duration, overlap } from '../time/interval'
import { DOUBTFUL, doubtsOf, type Doubt } from './doubt'

/** Under this lead of the likeliest class over the next, the model cannot tell them apart. */
const NARROW_MARGIN = 0.2

/** A prediction holds for an episode whose bounds have moved, while the two share this much. */
const MIN_SHARED = 0.7

/** A model can propose a lab's own class too. */
export interface ShownSuggestion extends Omit<Suggestion, 'class'> {
  class: string
}

/** Each list goes with the episodes, one for one. */
export interface Review {
  suggestions: ShownSuggestion[]
  doubts: Doubt[]
  /** Null for an episode that was drawn or much reshaped after the model was applied. */
  predictions: (EpisodePrediction | null)[]
}

type Ground = [score: number, reason: string]

function percent(probability: number): string {
  return `${Math.round(100 * probability)}%`
}

function predictionsFor(
  episodes: readonly LedgerEpisode[],
  proposals: ModelProposals | null,
): Review['predictions'] {
  const byId = new Map(proposals?.episodes.map((prediction) => [prediction.episodeId, prediction]))
  return episodes.map((episode) => {
    const prediction = byId.get(episode.id)
    if (!prediction) return null
    const longer = Math.max(duration(episode), duration(prediction))
    return overlap(episode, prediction) >= MIN_SHARED * longer ? prediction : null
  })
}

/** As in `doubtsOf`, the strongest ground gives the reason, and the others move it up the queue. */
function withGrounds(doubt: Doubt, grounds: readonly (Ground | false)[]): Doubt {
  const added = grounds.filter((ground) => Array.isArray(ground))
  if (added.length === 0) return doubt
  const all: Ground[] = [[doubt.score, doubt.reason], ...added]
  const [[strongest, reason], ...others] = all.sort((a, b) => b[0] - a[0])
  const support = others.reduce((total, [score]) => total + score / 4, 0)
  return { ...doubt, score: strongest + support, reason }
}

function review(
  suggestion: Suggestion,
  doubt: Doubt,
  prediction: EpisodePrediction,
  classes: readonly string[],
  labClasses: readonly ClassDefinition[],
): [ShownSuggestion, Doubt] {
  const named = (id: string): string => className(id, labClasses)
  const chanceOf = (id: string): number => prediction.probabilities[classes.indexOf(id)]
  const withChance = (id: string): string => `${named(id)} (${percent(chanceOf(id))})`
  const heard = prediction.class
  const [rival] = classes.filter((id) => id !== heard).sort((a, b) => chanceOf(b) - chanceOf(a))
  const margin = Math.max(0, chanceOf(heard) - chanceOf(rival))
  const isNarrow = margin < NARROW_MARGIN
  const narrow: Ground | false = isNarrow && [
    2 * DOUBTFUL - margin / NARROW_MARGIN,
    `The model can barely tell ${withChance(heard)} from ${withChance(rival)}.`,
  ]
  // A model says nothing against a class that it has never met.
  const knowsIt = classes.includes(suggestion.class)
  const differs = heard !== suggestion.class

  if (suggestion.origin !== 'sound') {
    if (!knowsIt) return [suggestion, doubt]
    const against: Ground | false = differs && [
      DOUBTFUL + 2 * Math.max(0, chanceOf(heard) - chanceOf(suggestion.class)),
      `The model hears ${withChance(heard)}, and the PSG gives ${named(suggestion.class)}.`,
    ]
    return [suggestion, withGrounds(doubt, [against || narrow])]
  }
  if (!allClasses(labClasses).some(({ id }) => id === heard)) return [suggestion, doubt]
  const unmet: Ground | false = !knowsIt && [
    1.5 * DOUBTFUL,
    `The sound itself suggests ${named(suggestion.class)}, which the model was not trained on.`,
  ]
  const reason = `The model gives it ${percent(chanceOf(heard))}.`
  // The earlier doubt was about another class.
  const standing = differs ? { score: DOUBTFUL * (1 - margin), reason: '', oddness: 0 } : doubt
  return [
    { class: heard, closeCall: isNarrow, reason, origin: 'model' },
    withGrounds(standing, [narrow, unmet]),
  ]
}

/**
 * The model proposes where the PSG does not. Where it disagrees with the PSG, or its margin is
 * narrow, the episode moves up the queue. It proposes no class that the library lacks.
 */
export function withModel(
  episodes: readonly LedgerEpisode[],
  suggestions: readonly Suggestion[],
  doubts: readonly Doubt[],
  proposals: ModelProposals | null,
  labClasses: readonly ClassDefinition[] = [],
): Review {
  const predictions = predictionsFor(episodes, proposals)
  const reviewed = predictions.map((prediction, i): [ShownSuggestion, Doubt] =>
    prediction && proposals
      ? review(suggestions[i], doubts[i], prediction, proposals.classes, labClasses)
      : [suggestions[i], doubts[i]],
  )
  return {
    suggestions: reviewed.map(([suggestion]) => suggestion),
    doubts: reviewed.map(([, doubt]) => doubt),
    predictions,
  }
}

/** All that is proposed for a night's episodes: by its PSG, its sound, and any model. */
export function reviewOf(
  episodes: readonly LedgerEpisode[],
  { psg, sync }: Pick<Study, 'psg' | 'sync'>,
  proposals: ModelProposals | null,
  labClasses: readonly ClassDefinition[],
): Review {
  const byRule = ruleSuggestions(episodes, psg, sync)
  return withModel(episodes, byRule, doubtsOf(episodes, byRule), proposals, labClasses)
}
