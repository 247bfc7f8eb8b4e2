import { DOUBTFUL } from '../../core/review/doubt'
import { reviewOf } from '../../core/review/with-model'
import { useSettings } from '../shell/settings'
import type { Night } from './store'

/** Each episode's proposal and how far to doubt it. Made again when bounds or the sync change. */
export function adviceFor({
  study,
  ledger,
  blindness,
  modelProposals,
}: Pick<Night, 'study' | 'ledger' | 'blindness' | 'modelProposals'>): Pick<
  Night,
  'advice' | 'doubtful'
> {
  const episodes = blindness === 'none' ? ledger.episodes : []
  const review = reviewOf(episodes, study, modelProposals, useSettings.getState().labClasses)
  const entries = episodes.map(
    ({ id }, i) =>
      [
        id,
        {
          suggestion: review.suggestions[i],
          doubt: review.doubts[i],
          prediction: review.predictions[i],
        },
      ] as const,
  )
  return {
    advice: new Map(entries),
    doubtful: entries
      .filter(([, { doubt }]) => doubt.score >= DOUBTFUL)
      .sort(([, a], [, b]) => b.doubt.score - a.doubt.score)
      .map(([id]) => id),
  }
}

export function decidedIn(ledger: Night['ledger']): Set<string> {
  return new Set(ledger.episodes.flatMap(({ id }) => (ledger.verdict(id) ? [id] : [])))
}

/** The proposals that no one has decided, and that raise no doubt. */
export function confidentIds({ advice, decided }: Night): string[] {
  return [...advice].flatMap(([id, { doubt }]) =>
    doubt.score < DOUBTFUL && !decided.has(id) ? [id] : [],
  )
}
