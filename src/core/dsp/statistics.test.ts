import fc from 'fast-check'
import { expect, test } from 'vitest'
import { fitLine, quantile, quantileOfSorted, standardDeviation } from './statistics'

test('a quantile lies between ranks, and is NaN for no values', () => {
  expect([0, 0.5, 0.75, 1].map((share) => quantile([10, 1, 4, 2], share))).toEqual([1, 3, 5.5, 10])
  expect(quantile([], 0.5)).toBeNaN()
})

test('a quantile by selection is the one by sorting', () => {
  const value = fc.oneof(fc.nat(3), fc.nat(1000), fc.constantFrom(-Infinity, Infinity))
  fc.assert(
    fc.property(fc.array(value, { maxLength: 80, size: 'max' }), fc.nat(20), (values, step) => {
      const sorted = Float64Array.from(values).sort()
      expect(quantile(values, step / 20)).toBe(quantileOfSorted(sorted, values.length, step / 20))
    }),
    { seed: 8, numRuns: 500 },
  )
})

test('the standard deviation divides by the count', () => {
  expect(standardDeviation([2, 4, 4, 4, 5, 5, 7, 9])).toBe(2)
})

test('a fitted line is level where all x are the same', () => {
  expect(fitLine([0, 1, 2], [1, 3, 5])).toEqual({ intercept: 1, slope: 2 })
  expect(fitLine([4, 4], [1, 3])).toEqual({ intercept: 2, slope: 0 })
})
