import type { Interval } from '../time/interval'
import { AUDIO_RATE_HZ } from './audio'

// The window asks for a signal in tiles, so that it gets only what its pixels need, and only once.

export const TILE_COLUMNS = 2048

/** A spectrogram's column costs far more, so its tile has fewer over the same stretch. */
export const SPECTROGRAM_COLUMNS = 256

/** Below 0, the lines between samples show. */
export const MIN_TILE_LEVEL = -6

/** Enough for a whole month in one tile. */
export const MAX_TILE_LEVEL = 25

/** A PSG channel goes by its number, and lies on the PSG axis. The others lie on the audio axis. */
export type SignalName = 'sound' | 'loudness' | number

export interface TileAddress {
  /** A column is 2^level audio samples wide. */
  level: number
  index: number
}

export function columnSeconds(level: number): number {
  return 2 ** level / AUDIO_RATE_HZ
}

export function tileRange({ level, index }: TileAddress): Interval {
  const seconds = TILE_COLUMNS * columnSeconds(level)
  return { start: index * seconds, end: (index + 1) * seconds }
}
