import type { SoundClass } from '../model/classes'
import type { Episode } from '../model/episode'
import { touching, type Interval } from '../time/interval'
import type { CharacterisedSound } from './character'

/** Each sound's class from its character and its place among the apneas that were heard. */
export function withAcousticClasses(
  sounds: readonly CharacterisedSound[],
  apneas: readonly Interval[],
): Episode[] {
  const resumptions = new Set(apneas.map(({ end }) => end))
  const classOf = (sound: CharacterisedSound): SoundClass => {
    if (resumptions.has(sound.start)) return 'post_apnea'
    const inApnea = sound.character !== 'other' && touching(apneas, sound).length > 0
    return inApnea ? 'intra_apnea' : sound.character
  }
  return sounds.map((sound) => {
    const { start, end, features, character } = sound
    return { start, end, features, character, acousticClass: classOf(sound) }
  })
}
