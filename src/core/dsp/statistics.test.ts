import { expect, test } from 'vitest'
import { fitLine, quantile, standardDeviation } from './statistics'

test('a quantile lies between ranks, and is NaN for no values', () => {
  expect([0, 0.5, 0.75, 1].map((share) => quantile([10, 1, 4, 2], share))).toEqual([1, 3, 5.5, 10])
  expect(quantile([], 0.5)).toBeNaN()
})

test('the standard deviation divides by the count', () => {
  expect(standardDeviation([2, 4, 4, 4, 5, 5, 7, 9])).toBe(2)
})

test('a fitted line is level where all x are the same', () => {
  expect(fitLine([0, 1, 2], [1, 3, 5])).toEqual({ intercept: 1, slope: 2 })
  expect(fitLine([4, 4], [1, 3])).toEqual({ intercept: 2, slope: 0 })
})
