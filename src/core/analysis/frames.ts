import { powerToDb, sum } from '../dsp/statistics'
import { LOUDNESS_RATE_HZ } from '../model/sound-analysis'

/** Frames last 50 ms and overlap by half. Frame i is centred on (i + ½) / FRAME_RATE_HZ. */
export const FRAME_RATE_HZ = LOUDNESS_RATE_HZ

/** About half an octave each. Cameras' codecs keep little above the last. */
export const BAND_EDGES_HZ = [80, 180, 300, 440, 620, 860, 1180, 1600, 2200, 3000, 4000, 5400, 7200]
export const BAND_COUNT = BAND_EDGES_HZ.length - 1

/** Added to a power, so that digital silence has a level in dB. */
export const SILENCE_POWER = 1e-12

/** In units of a full-scale signal's power. Valid only during the call that receives it. */
export interface Frame {
  /** By band. */
  power: Float32Array
  /** The squared change of the magnitude spectrum since the frame before, by band. */
  flux: Float32Array
  /** The variance of the envelope within the frame: high where the sound comes in pulses. */
  flutter: number
}

/** All the bands together, in dB of full scale. */
export function levelDbOf(bands: Float32Array): number {
  return powerToDb(sum(bands) + SILENCE_POWER)
}

/** Whether a level is that of digital silence, which lies under any recording's rounding noise. */
export function isSilent(levelDb: number): boolean {
  return levelDb < powerToDb(2 * SILENCE_POWER)
}
