import { expect, test } from 'vitest'
import { Random } from '../dsp/random'
import { randomSample, wilsonInterval } from './spot-check'

// From statsmodels' proportion_confint(count, total, method='wilson').
test.each([
  [0, 30, 0, 0.113513],
  [1, 30, 0.005909, 0.166704],
  [15, 30, 0.331541, 0.668459],
  [30, 30, 0.886487, 1],
  [2, 5, 0.117621, 0.769276],
])('%i of %i has the Wilson interval from %f to %f', (count, total, low, high) => {
  const interval = wilsonInterval(count, total)
  expect(interval[0]).toBeCloseTo(low, 5)
  expect(interval[1]).toBeCloseTo(high, 5)
})

test('a check of nothing rules nothing out', () => {
  expect(wilsonInterval(0, 0)).toEqual([0, 1])
})

test('a sample repeats no item, and gives each the same chance', () => {
  const items = [...Array(10).keys()]
  const random = new Random(1)
  const draws = items.map(() => 0)
  for (let round = 0; round < 2000; round++) {
    const sample = randomSample(items, 3, random)
    expect(new Set(sample).size).toBe(3)
    for (const item of sample) draws[item]++
  }
  for (const count of draws) expect(Math.abs(count - 600)).toBeLessThan(80)
})

test('a sample of more than there is takes all', () => {
  expect(randomSample(['a', 'b'], 30, new Random(1)).sort()).toEqual(['a', 'b'])
})
