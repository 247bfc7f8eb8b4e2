import type { Interval } from '../time/interval'

/** A little over the 500 ppm that a cheap recorder's clock can be out. */
export const MAX_DRIFT = 550e-6

/** A map is wrong if it is out by more than this many seconds over this share of the night. */
export const WRONG_SECONDS = 2
export const WRONG_SHARE = 0.04

/** A stretch of the audio axis in which the recorder ran without a stall. */
export interface Piece extends Interval {
  /** PSG time less audio time, with the drift since the start of the sound taken out. */
  offset: number
}

/** The two clocks keep their paces all night, so the pieces share one drift. */
export interface Timing {
  drift: number
  /** In order. Between them, and beyond them, nothing matched. */
  pieces: Piece[]
}

/** PSG time less audio time. */
export function offsetAt({ offset }: Piece, drift: number, audio: number): number {
  return offset + drift * audio
}
