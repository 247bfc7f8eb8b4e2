import { expect, test } from 'vitest'
import { Random } from '../dsp/random'
import { standardDeviation } from '../dsp/statistics'
import { otsuThreshold } from './otsu'

test('no other border leaves less variance within the two groups', () => {
  const random = new Random(1)
  const values = Array.from({ length: 400 }, () => Math.floor(60 * random.next() ** 3))
  const scatter = (group) => group.length * standardDeviation(group) ** 2
  const within = (border) =>
    scatter(values.filter((value) => value < border)) +
    scatter(values.filter((value) => value >= border))
  const borders = [...new Set(values)].filter((value) => value > 0)
  expect(within(otsuThreshold(values))).toBe(Math.min(...borders.map(within)))
})

test('values that are all the same are all kept', () => {
  expect(otsuThreshold([2, 2, 2])).toBe(2)
})
