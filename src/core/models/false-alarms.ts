import { indexOfMax, sum } from '../dsp/statistics'
import { MIN_APNEA_SECONDS } from '../model/sound-analysis'
import type { Sound } from './example'
import { contextValue } from './feature-names'

/** In seconds: far more than the context's rounding, and far less than any episode. */
const SAME_TIME = 0.005

/**
 * Karcı's rule: a post-apnea sound counts only after 10 s of silence or intra-apnea sounds.
 * Elsewhere its probability goes to the other classes. `sounds` are of one night and in order; an
 * episode that is missing among them ends the silence, since its class is not known.
 */
export function withoutFalseAlarms(
  sounds: readonly Sound[],
  probabilities: readonly number[][],
  classes: readonly string[],
): number[][] {
  const postApnea = classes.indexOf('post_apnea')
  let choking: { since: number; end: number } | null = null
  return sounds.map(({ interval, features }, i) => {
    if (postApnea < 0 || !interval || !features.context) return probabilities[i]
    const lastSound = interval.start - contextValue(features.context, 'silence_before_s')
    const since =
      choking && Math.abs(choking.end - lastSound) < SAME_TIME ? choking.since : lastSound
    let shares = probabilities[i]
    if (interval.start - since < MIN_APNEA_SECONDS - SAME_TIME) {
      const others = shares.map((share, k) => (k === postApnea ? 0 : share + Number.MIN_VALUE))
      shares = others.map((share) => share / sum(others))
    }
    choking = classes[indexOfMax(shares)] === 'intra_apnea' ? { since, end: interval.end } : null
    return shares
  })
}
