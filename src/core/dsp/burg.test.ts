import { expect, test } from 'vitest'
import { largestDifference } from '../../../test/fixtures/scipy/references'
import { burg } from './burg'
import { Random } from './random'

test.each([[[0.7]], [[1.2, -0.8]], [[0.5, -0.4, 0.3, -0.2]]])(
  'recovers the process %j',
  (truth) => {
    const random = new Random(1)
    const x = truth.map(() => 0)
    while (x.length < 50_000) {
      x.push(truth.reduce((value, a, lag) => value + a * x.at(-1 - lag), random.normal()))
    }
    expect(largestDifference(burg(x, truth.length), truth)).toBeLessThan(0.015)
  },
)

test('the first order is the closed form', () => {
  expect(burg([1, 2, -3], 1)[0]).toBeCloseTo((2 * (2 * 1 - 3 * 2)) / (4 + 1 + 9 + 4), 12)
})

test('a tone puts the poles on the unit circle, at its frequency', () => {
  const tone = Array.from({ length: 400 }, (_, n) => Math.sin(0.8 * n + 0.3))
  expect(largestDifference(burg(tone, 2), [2 * Math.cos(0.8), -1])).toBeLessThan(0.005)
})

test('silence predicts nothing', () => {
  expect(burg(new Float32Array(40), 2)).toEqual([0, 0])
})
