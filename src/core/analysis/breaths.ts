import { MIN_APNEA_SECONDS } from '../model/sound-analysis'
import { duration, joinNear, touching, type Interval } from '../time/interval'
import type { CharacterisedSound } from './character'

/** Shorter sounds are the clicks and chokes of an effort that moves no air. */
const MIN_BREATH_SECONDS = 0.5

/** The longest silence between two breaths of a slow sleeper. */
const MAX_BREATH_SPACING_SECONDS = 7

/** Breathing that had only sunk under the room's noise comes back more faintly than this. */
export const MIN_RESUMPTION_DB = 10

/** A sound that moved air, in one episode or in several that touch. */
export interface HeardBreath extends Interval {
  prominenceDb: number
}

/**
 * The sounds that show breathing. Breaths come in a row, so a lone sound is not one, except for the
 * single snort between two apneas.
 */
export function findBreaths(sounds: readonly CharacterisedSound[]): HeardBreath[] {
  const breathLike = sounds.filter(({ character }) => character !== 'other')
  const candidates = joinNear(breathLike)
    .filter((span) => duration(span) >= MIN_BREATH_SECONDS)
    .map((span) => ({
      ...span,
      prominenceDb: Math.max(...touching(breathLike, span).map((part) => part.prominenceDb)),
    }))
  return candidates.filter(({ start, end, prominenceDb }, i) => {
    const before = i === 0 ? Infinity : start - candidates[i - 1].end
    const after = (candidates.at(i + 1)?.start ?? Infinity) - end
    const nearest = Math.min(before, after)
    const isSnort = prominenceDb >= MIN_RESUMPTION_DB && nearest >= MIN_APNEA_SECONDS
    return nearest <= MAX_BREATH_SPACING_SECONDS || isSnort
  })
}
