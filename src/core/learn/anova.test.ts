import { expect, test } from 'vitest'
import { REFERENCES } from '../../../test/fixtures/severity/references'
import { oneWayAnova, tukeyTest } from './anova'

test.each(REFERENCES.anova)('ANOVA and Tukey’s test agree with SciPy, case %#', (reference) => {
  const { f, p } = oneWayAnova(reference.groups)
  expect(f).toBeCloseTo(reference.f, 9)
  expect(p / reference.p).toBeCloseTo(1, 8)
  const pairs = tukeyTest(reference.groups)
  expect(pairs).toHaveLength(reference.pairs.length)
  pairs.forEach((pair, i) => {
    expect(pair.difference).toBeCloseTo(reference.pairs[i].difference, 10)
    expect(pair.p).toBeCloseTo(reference.pairs[i].p, 7)
  })
})

test('groups without scatter differ for certain, or not at all', () => {
  const [low, high] = [Array(3).fill(1), Array(3).fill(2)]
  expect(oneWayAnova([low, low])).toEqual({ f: 0, p: 1 })
  expect(oneWayAnova([low, high]).p).toBe(0)
  const [same, other] = tukeyTest([low, low, high])
  expect(same.p).toBeCloseTo(1, 9)
  expect(other.p).toBe(0)
})
