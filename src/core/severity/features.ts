import { otsuThreshold } from '../learn/otsu'
import { totalDuration } from '../time/interval'
import { CYCLIC_HZ, FREQUENCIES_HZ } from './grid'
import type { Heard } from './listen'
import type { Scope } from './scope'
import { transitionTable } from './transitions'
import { PAUSE_SECONDS, type NightFeatures } from './types'

/** One short breath in each minute would fill more of the time. */
const LEAST_SOUND_SHARE = 0.01

export function featuresOf(
  { scope, scopeNote, stretches }: Scope,
  { envelopes, magnitudes }: Heard,
): NightFeatures {
  const [transitions, publishedTransitions] = PAUSE_SECONDS.map((seconds) =>
    transitionTable(envelopes, seconds),
  )
  const [, sound, loudSound] = transitions
  if (sound[1] + loudSound[2] < LEAST_SOUND_SHARE) {
    const reason =
      'Hardly any sound stands out from the room’s noise, so apneas would go unnoticed.'
    return { features: null, reason }
  }
  const cyclic = {
    frequenciesHz: FREQUENCIES_HZ,
    cyclicHz: CYCLIC_HZ,
    magnitudes,
    threshold: otsuThreshold(magnitudes),
  }
  const seconds = Math.round(totalDuration(stretches))
  return {
    features: { scope, scopeNote, seconds, transitions, publishedTransitions, cyclic },
    reason: null,
  }
}
