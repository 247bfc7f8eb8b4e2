import type { Example, Features } from './example'

export interface SimilarSound extends Pick<Example, 'id' | 'class' | 'patient' | 'night'> {
  /** The root mean square difference of the sound features, each in its own deviations. */
  distance: number
}

/** The nearest first. The sound itself is found too, if it is among `examples`. */
export declare function similarSounds(
  features: Features,
  examples: readonly Example[],
  count: number,
): SimilarSound[]
