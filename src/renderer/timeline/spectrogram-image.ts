import { SPECTROGRAM_ROWS, byteToDb } from '../../core/dsp/spectrogram-scale'
import { clamp } from '../../core/dsp/statistics'
import type { Study } from '../../core/model/study'
import type { Interval } from '../../core/time/interval'
import { ask } from '../shell/bridge'

/** From night blue to pale yellow. It only gets lighter, so it reads the same without colour vision. */
const RAMP = [
  [10, 12, 32],
  [44, 28, 96],
  [124, 40, 120],
  [204, 72, 96],
  [248, 148, 80],
  [252, 244, 184],
]

/** One bin holds a small part of a sound's power. These place the ramp against the night's quiet and loud. */
const BELOW_FLOOR_DB = 24
const BELOW_LOUD_DB = 12
const MIN_RANGE_DB = 40

/** `share` runs from 0 to 1. */
export function rampColour(share: number): number[] {
  const place = clamp(share, 0, 1) * (RAMP.length - 1)
  const [from, to] = [RAMP[Math.floor(place)], RAMP[Math.ceil(place)]]
  return from.map((value, i) => value + (place % 1) * (to[i] - value))
}

function coloursFor({ floorDb, loudDb }: Study['scale'], gain: number): Uint32Array {
  const lowDb = floorDb - BELOW_FLOOR_DB
  const rangeDb = Math.max(MIN_RANGE_DB, loudDb - BELOW_LOUD_DB - lowDb)
  const channels = new Uint8ClampedArray(256 * 4).fill(255)
  for (let byte = 0; byte < 256; byte++) {
    channels.set(rampColour((byteToDb(byte) + 20 * Math.log10(gain) - lowDb) / rangeDb), 4 * byte)
  }
  return new Uint32Array(channels.buffer)
}

export async function spectrogramImage(
  study: Study,
  range: Interval,
  columns: number,
  gain = 1,
): Promise<ImageBitmap> {
  const bytes = await ask('readSpectrogram', study.id, range, columns)
  const colours = coloursFor(study.scale, gain)
  const image = new ImageData(columns, SPECTROGRAM_ROWS)
  const pixels = new Uint32Array(image.data.buffer)
  for (let i = 0; i < bytes.length; i++) pixels[i] = colours[bytes[i]]
  return createImageBitmap(image)
}

export const SILENCE_COLOUR = `rgb(${RAMP[0].join(' ')})`
