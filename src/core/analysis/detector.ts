import type { HeardSound } from './features'
import { FRAME_RATE_HZ, type Frame } from './frames'

/** A gasp comes in bursts, and is one episode. */
export const MAX_INNER_PAUSE_FRAMES = 0.2 * FRAME_RATE_HZ

/** Anything shorter is a click. */
export const MIN_EPISODE_FRAMES = 0.2 * FRAME_RATE_HZ

/** Finds the sounds in a night's frames. */
export interface Detector {
  push(frame: Frame): void
  /** Ordered and disjoint. */
  end(): HeardSound[]
}
