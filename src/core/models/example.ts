import type { Interval } from '../time/interval'

/** Raise it whenever a feature changes: stored features are then stale, and models are refused. */
export const FEATURE_VERSION = 1

/** Finite numbers, in the order of the names in `feature-names.ts`. */
export interface Features {
  /** What the default method hears in the episode itself, whatever its level. */
  sound: number[]
  /** `sound` again, as other rooms and microphones would give it. Only training needs these. */
  variants: number[][]
  /** The thesis's episode vector. Null where it was not asked for. */
  thesis: number[] | null
  /** The episode's place in its night. Null for a clip. */
  context: number[] | null
}

/** An episode or a clip, as a model sees it. */
export interface Sound {
  features: Features
  /** On its night's audio axis. Null for a clip. */
  interval: Interval | null
}

export interface Example extends Sound {
  /** Unique in its set. */
  id: string
  class: string
  /** Splits keep a patient's examples together. For a clip it is the `source`. */
  patient: string
  /** Null for a clip. */
  night: string | null
}
