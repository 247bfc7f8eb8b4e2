// How a spectrogram's rows and bytes are to be read.
import { AUDIO_RATE_HZ } from '../model/audio'
import { clamp } from './statistics'

export const SPECTROGRAM_ROWS = 128

/** A byte holds a level in steps of half a decibel, from here up. */
const LOWEST_DB = -127.5

/** Rows are even in Hz below this, and even in octaves above. */
const KNEE_HZ = 500

const TOP = Math.log1p(AUDIO_RATE_HZ / 2 / KNEE_HZ)

/** From 0 at the bottom of a spectrogram to 1 at its top. */
export function heightOfHz(hz: number): number {
  return Math.log1p(hz / KNEE_HZ) / TOP
}

export function byteToDb(byte: number): number {
  return LOWEST_DB + byte / 2
}

export function dbToByte(db: number): number {
  return clamp(Math.round(2 * (db - LOWEST_DB)), 0, 255)
}

export function hzAtHeight(height: number): number {
  return KNEE_HZ * Math.expm1(TOP * height)
}
