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

test('a running quantile leaves NaN out', () => {
  const medians = runningQuantile(Float32Array.of(1, 3, NaN, NaN, NaN, 8), 1, 0.5)
  expect([...medians]).toEqual([2, 2, 3, NaN, 8, 8])
})

test('group means drop a last group that is not whole', () => {
  expect([...groupMeans(Float32Array.of(1, 3, 5, 9, 100), 2)]).toEqual([2, 7])
})
