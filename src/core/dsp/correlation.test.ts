import fc from 'fast-check'
import { expect, test } from 'vitest'
import { Correlator, highestPeaks, interpolatePeak, pearson } from './correlation'

const series = (maxLength) =>
  fc
    .array(fc.integer({ min: -100, max: 100 }), { minLength: 1, maxLength, size: 'max' })
    .map((values) => Float32Array.from(values, (value) => value / 100))

test('sliding a pattern gives the direct sum of products at each position', () => {
  fc.assert(
    fc.property(series(300), series(80), (signal, pattern) => {
      const products = new Correlator(signal).slide(pattern)
      expect(products).toHaveLength(Math.max(0, signal.length - pattern.length + 1))
      products.forEach((product, at) => {
        const direct = pattern.reduce((sum, value, i) => sum + value * signal[at + i], 0)
        expect(product).toBeCloseTo(direct, 3)
      })
    }),
  )
})

test('two correlators of one size do not disturb each other', () => {
  const first = new Correlator(Float32Array.of(1, 2, 3))
  const products = new Correlator(Float32Array.of(4, 5, 6)).slide(Float32Array.of(1, 1))
  expect([...first.slide(Float32Array.of(1, 1))].map(Math.round)).toEqual([3, 5])
  expect([...products].map(Math.round)).toEqual([9, 11])
})

test("Pearson's r ignores level and scale, and is 0 for a flat series", () => {
  const ramp = Float32Array.of(1, 2, 3, 4)
  expect(pearson(ramp, Float32Array.of(1, 3, 2, 4))).toBeCloseTo(0.8)
  expect(pearson(ramp, Float32Array.of(70, 50, 30, 10))).toBeCloseTo(-1)
  expect(pearson(ramp, Float32Array.of(5, 5, 5, 5))).toBe(0)
})

test('the highest peaks keep their distance, and run out', () => {
  expect(highestPeaks([1, 8, 9, 7, 0, 5, 4], 5, 2)).toEqual([2, 5])
  expect(highestPeaks([], 3, 1)).toEqual([])
})

test('a peak is interpolated to the top of its parabola, except at an end', () => {
  const parabola = Float32Array.from({ length: 5 }, (_, i) => -((i - 2.3) ** 2))
  expect(interpolatePeak(parabola, 2)).toBeCloseTo(2.3)
  expect(interpolatePeak(parabola, 4)).toBe(4)
})
