import type { Episode } from '../model/episode'
import { duration, touching, type Interval } from '../time/interval'

const MIN_APNEA_SECONDS = 10

/** A longer silence is quiet breathing or an empty bed, far more often than an apnea. */
const MAX_APNEA_SECONDS = 120

/** Shorter sounds are the clicks and chokes of an effort that moves no air. */
const MIN_BREATH_SECONDS = 0.5

/** Breathing that had only sunk under the room's noise comes back faintly. */
const MIN_RESUMPTION_SNR_DB = 12

/** The breath before the pause goes out in silence for about this long. */
const EXHALATION_SECONDS = 1

type Sound = Omit<Episode, 'acousticClass'>

/** Pauses in which audible breathing stops for 10 s or more, and then resumes abruptly. */
export function findApneas(sounds: readonly Sound[], gaps: readonly Interval[]): Interval[] {
  const breaths = sounds.filter(
    (sound) => sound.character !== 'other' && duration(sound) >= MIN_BREATH_SECONDS,
  )
  return breaths.slice(1).flatMap((resumption, i) => {
    const pause = { start: breaths[i].end + EXHALATION_SECONDS, end: resumption.start }
    const isApnea =
      duration(pause) >= MIN_APNEA_SECONDS &&
      duration(pause) <= MAX_APNEA_SECONDS &&
      resumption.features.snrDb >= MIN_RESUMPTION_SNR_DB &&
      touching(gaps, pause).length === 0
    return isApnea ? [pause] : []
  })
}
