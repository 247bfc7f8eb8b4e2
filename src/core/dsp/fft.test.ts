import { expect, test } from 'vitest'
import { largestDifference } from '../../../test/fixtures/scipy/references'
import { hannWindow, realFft } from './fft'
import { Random } from './random'

function transformOfNoise(size) {
  const random = new Random(size)
  const samples = Float32Array.from({ length: size }, () => random.noise())
  const fft = realFft(size)
  fft.data.set(samples)
  fft.forward()
  return { samples, fft }
}

test.each([32, 96, 800])('the spectrum of %i samples is the packed DFT', (size) => {
  const { samples, fft } = transformOfNoise(size)
  const project = (wave, bin) =>
    samples.reduce((total, value, n) => total + value * wave((-2 * Math.PI * bin * n) / size), 0)
  const packed = Array.from(samples, (_, i) => project(i % 2 ? Math.sin : Math.cos, i >> 1))
  packed[1] = project(Math.cos, size / 2)
  expect(largestDifference(fft.data, packed)).toBeLessThan(1e-4)
})

test('the inverse gives the samples back, times the size', () => {
  const { samples, fft } = transformOfNoise(512)
  fft.inverse()
  expect(
    largestDifference(
      fft.data,
      samples.map((value) => value * 512),
    ),
  ).toBeLessThan(1e-3)
})

test('a transform keeps its data when a larger one makes the memory grow', () => {
  const { fft } = transformOfNoise(64)
  const spectrum = fft.data.slice()
  realFft(2 ** 22)
  expect(fft.data).toEqual(spectrum)
})

test('refuses a size that it cannot transform', () => {
  expect(() => realFft(100)).toThrow('No FFT of size 100')
})

test('Hann windows at half overlap add up to one', () => {
  const window = hannWindow(64)
  const added = window.slice(0, 32).map((value, i) => value + window[i + 32])
  expect(largestDifference(added, Array(32).fill(1))).toBeLessThan(1e-6)
})
