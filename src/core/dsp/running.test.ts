import fc from 'fast-check'
import { expect, test } from 'vitest'
import { largestDifference, SCIPY } from '../../../test/fixtures/scipy/references'
import {
  closing,
  groupMeans,
  opening,
  runningMax,
  runningMean,
  runningMin,
  runningQuantile,
} from './running'
import { quantile } from './statistics'

const FILTERS = {
  mean: runningMean,
  min: runningMin,
  max: runningMax,
  quantile80: (values, radius) => runningQuantile(values, radius, 0.8),
  opening,
  closing,
}

test.each(Object.keys(FILTERS))("the running %s is SciPy's, up to the ends", (name) => {
  for (const reference of SCIPY.running) {
    const filtered = FILTERS[name](Float32Array.from(reference.values), reference.radius)
    expect(largestDifference(filtered, reference[name])).toBeLessThan(1e-6)
  }
  expect(FILTERS[name](new Float32Array(0), 3)).toHaveLength(0)
})

test('the quick filters are the plain ones, for any length and radius', () => {
  const floats = fc.array(fc.integer({ min: -9, max: 9 }), { maxLength: 60, size: 'max' })
  fc.assert(
    fc.property(floats, fc.nat(40), (numbers, radius) => {
      const values = Float32Array.from(numbers)
      const plain = (summary) =>
        values.map((_, i) => summary(numbers.slice(Math.max(0, i - radius), i + radius + 1)))
      expect(runningMin(values, radius)).toEqual(plain((window) => Math.min(...window)))
      expect(runningMax(values, radius)).toEqual(plain((window) => Math.max(...window)))
      expect(runningQuantile(values, radius, 0.3)).toEqual(plain((window) => quantile(window, 0.3)))
    }),
    { seed: 8 },
  )
})

test('a running quantile leaves NaN out', () => {
  const medians = runningQuantile(Float32Array.of(1, 3, NaN, NaN, NaN, 8), 1, 0.5)
  expect([...medians]).toEqual([2, 2, 3, NaN, 8, 8])
})

test('group means drop a last group that is not whole', () => {
  expect([...groupMeans(Float32Array.of(1, 3, 5, 9, 100), 2)]).toEqual([2, 7])
})
