import { AUDIO_RATE_HZ } from '../model/audio'
import type { Interval } from '../time/interval'
import { hannWindow, realFft } from './fft'
import { SPECTROGRAM_ROWS, dbToByte, hzAtHeight } from './spectrogram-scale'
import { clamp, powerToDb, sum } from './statistics'

/** 48 ms: resolves a snore's harmonics, and the bursts of a gasp. */
const WINDOW_SAMPLES = 768

/** A wide column shows the mean of this many windows spread over it, at most. */
const MAX_WINDOWS = 4

const EDGE_BINS = Array.from({ length: SPECTROGRAM_ROWS + 1 }, (_, row) => {
  const hz = hzAtHeight(row / SPECTROGRAM_ROWS)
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
      const byte = dbToByte(powerToDb((total * scale) / count))
      image[(SPECTROGRAM_ROWS - 1 - row) * columns + column] = byte
    }
  }
  return image
}
