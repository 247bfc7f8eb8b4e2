import { AUDIO_RATE_HZ } from '../model/audio'
import type { Interval } from '../time/interval'
import { hannWindow, realFft } from './fft'
import { clamp, powerToDb, sum } from './statistics'

export const SPECTROGRAM_ROWS = 128

/** 48 ms: resolves a snore's harmonics, and the bursts of a gasp. */
const WINDOW_SAMPLES = 768

/** A wide column shows the mean of this many windows spread over it, at most. */
const MAX_WINDOWS = 4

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

const EDGE_BINS = Array.from({ length: SPECTROGRAM_ROWS + 1 }, (_, row) => {
  const hz = KNEE_HZ * Math.expm1((TOP * row) / SPECTROGRAM_ROWS)
  return clamp(Math.round((hz * WINDOW_SAMPLES) / AUDIO_RATE_HZ), 1, WINDOW_SAMPLES / 2 - 1)
})

/** Row by row from the top, like an image. Each byte is a bin's power in dB of full scale: see `byteToDb`. */
export function spectrogram(
  read: (fromSample: number, toSample: number) => Float32Array,
  { start, end }: Interval,
  columns: number,
): Uint8Array {
  const fft = realFft(WINDOW_SAMPLES)
  const window = hannWindow(WINDOW_SAMPLES)
  const width = ((end - start) * AUDIO_RATE_HZ) / columns
  const windows = clamp(Math.floor(width / WINDOW_SAMPLES), 1, MAX_WINDOWS)
  const scale = 2 / (sum(window) ** 2 * windows)
  const power = new Float32Array(WINDOW_SAMPLES / 2)
  const image = new Uint8Array(columns * SPECTROGRAM_ROWS)

  for (let column = 0; column < columns; column++) {
    power.fill(0)
    for (let k = 0; k < windows; k++) {
      const centre = start * AUDIO_RATE_HZ + (column + (k + 0.5) / windows) * width
      const first = Math.round(centre - WINDOW_SAMPLES / 2)
      const samples = read(first, first + WINDOW_SAMPLES)
      const data = fft.data
      for (let i = 0; i < WINDOW_SAMPLES; i++) data[i] = samples[i] * window[i]
      fft.forward()
      for (let bin = 1; bin < power.length; bin++)
        power[bin] += data[2 * bin] ** 2 + data[2 * bin + 1] ** 2
    }
    for (let row = 0; row < SPECTROGRAM_ROWS; row++) {
      const count = Math.max(1, EDGE_BINS[row + 1] - EDGE_BINS[row])
      let total = 0
      for (let bin = 0; bin < count; bin++) total += power[EDGE_BINS[row] + bin]
      const byte = Math.round(2 * (powerToDb((total * scale) / count) - LOWEST_DB))
      image[(SPECTROGRAM_ROWS - 1 - row) * columns + column] = clamp(byte, 0, 255)
    }
  }
  return image
}
