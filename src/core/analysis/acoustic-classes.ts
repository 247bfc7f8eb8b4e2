import type { Episode } from '../model/episode'
import { touching, type Interval } from '../time/interval'

/** Each sound's class from its character and its place among the apneas that were heard. */
export function withAcousticClasses(
  sounds: readonly Omit<Episode, 'acousticClass'>[],
  apneas: readonly Interval[],
): Episode[] {
  const resumptions = new Set(apneas.map(({ end }) => end))
  return sounds.map((sound) => {
    if (resumptions.has(sound.start)) return { ...sound, acousticClass: 'post_apnea' }
    const inApnea = sound.character !== 'other' && touching(apneas, sound).length > 0
    return { ...sound, acousticClass: inApnea ? 'intra_apnea' : sound.character }
  })
}
