import { fitScaler } from '../learn/scaler'
import type { Example, Features } from './example'

export interface SimilarSound extends Pick<Example, 'id' | 'class' | 'patient' | 'night'> {
  /** The root mean square difference of the sound features, each in its own deviations. */
  distance: number
}

/** The nearest first. The sound itself is found too, if it is among `examples`. */
export function similarSounds(
  { sound }: Features,
  examples: readonly Example[],
  count: number,
): SimilarSound[] {
  if (examples.length === 0) return []
  const { deviations } = fitScaler([sound, ...examples.map(({ features }) => features.sound)])
  const distanceTo = (other: readonly number[]): number => {
    let total = 0
    for (let i = 0; i < sound.length; i++) total += ((sound[i] - other[i]) / deviations[i]) ** 2
    return Math.sqrt(total / sound.length)
  }
  return examples
    .map(({ id, class: name, patient, night, features }) => ({
      id,
      class: name,
      patient,
      night,
      distance: distanceTo(features.sound),
    }))
    .sort((a, b) => a.distance - b.distance)
    .slice(0, count)
}
