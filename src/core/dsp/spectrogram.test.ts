import { expect, test } from 'vitest'
import { AUDIO_RATE_HZ } from '../model/audio'
import { spectrogram } from './spectrogram'
import { byteToDb, heightOfHz, SPECTROGRAM_ROWS } from './spectrogram-scale'
import { indexOfMax } from './statistics'

test.each([125, 1000, 6000])(
  'a tone of %i Hz shows at its height, and only while it lasts',
  (hz) => {
    const read = (from, to) =>
      Float32Array.from({ length: to - from }, (_, i) => {
        const time = (from + i) / AUDIO_RATE_HZ
        return time < 11 ? 0.1 * Math.sin(2 * Math.PI * hz * time) : 0
      })
    const image = spectrogram(read, { start: 10, end: 12 }, 2)
    const [during, after] = [0, 1].map((column) => image.filter((_, i) => i % 2 === column))
    const row = indexOfMax(during)
    expect(Math.abs(row + 0.5 - SPECTROGRAM_ROWS * (1 - heightOfHz(hz)))).toBeLessThan(1.5)
    // Its power is −23 dB, and a high row is the mean of several bins.
    expect(byteToDb(during[row])).toBeLessThanOrEqual(-23)
    expect(byteToDb(during[row])).toBeGreaterThan(-32)
    expect(Math.max(...after)).toBe(0)
  },
)
