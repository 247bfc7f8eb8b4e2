import { expect, test } from 'vitest'
import { hannWindow } from '../dsp/fft'
import { Random } from '../dsp/random'
import { mean, standardDeviation, sum } from '../dsp/statistics'
import { FrameStream } from './frame-stream'
import { BAND_EDGES_HZ } from './frames'

const random = new Random(3)
const SOUND = Float32Array.from({ length: 8000 }, (_, i) => random.noise() * Math.sin(i / 70) ** 2)

function framesOf(blockSize) {
  const frames = []
  const stream = new FrameStream(({ power, flux, flutter }) =>
    frames.push([...power, ...flux, flutter]),
  )
  for (let i = 0; i < SOUND.length; i += blockSize) stream.push(SOUND.subarray(i, i + blockSize))
  stream.flush()
  return frames
}

/** By the definitions, with no FFT. */
function plainFrame(index) {
  const window = hannWindow(800)
  const samplesOf = (frame) => Array.from(window, (_, i) => SOUND[400 * frame - 200 + i] ?? 0)
  const magnitudesOf = (samples) =>
    Array.from({ length: 400 }, (_, bin) => {
      const along = (wave) =>
        sum(samples.map((value, i) => value * window[i] * wave((Math.PI * bin * i) / 400)))
      return Math.hypot(along(Math.cos), along(Math.sin))
    })
  const samples = samplesOf(index)
  const [now, before] = [samples, samplesOf(index - 1)].map(magnitudesOf)
  const scale = 2 / (800 * sum(window.map((value) => value ** 2)))
  const inBands = (values) =>
    BAND_EDGES_HZ.slice(1).map((hz, i) => scale * sum(values.slice(BAND_EDGES_HZ[i] / 20, hz / 20)))
  const rms = Array.from({ length: 25 }, (_, i) =>
    Math.sqrt(mean(samples.slice(32 * i, 32 * (i + 1)).map((value) => value ** 2))),
  )
  return [
    ...inBands(now.map((value) => value ** 2)),
    ...inBands(now.map((value, bin) => (value - before[bin]) ** 2)),
    standardDeviation(rms.slice(1).map((value, i) => (value + rms[i]) / 2)) ** 2,
  ]
}

test.each([1, 16, 18])('frame %i has the plain power, flux and flutter', (index) => {
  const frame = framesOf(SOUND.length)[index]
  plainFrame(index).forEach((plain, i) => expect(frame[i] / plain).toBeCloseTo(1, 3))
})

test('the frames do not depend on the size of the blocks', () => {
  const whole = framesOf(SOUND.length)
  expect(whole).toHaveLength(19)
  for (const size of [1, 399, 6800]) expect(framesOf(size)).toEqual(whole)
})
