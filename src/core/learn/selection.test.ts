import { expect, test } from 'vitest'
import { selectForward } from './selection'

/** The merit of some features is how many different things they tell. */
const TELLS = ['ab', 'abc', 'c', 'de', 'f']
const meritOf = (features) => new Set(features.flatMap((feature) => [...TELLS[feature]])).size
const select = (options) =>
  selectForward([5, 4, 3, 2, 1], meritOf, {
    poolSize: 5,
    mostFeatures: 5,
    leastGain: 0,
    ...options,
  })

test('it adds what helps most, and nothing that is already told', () => {
  expect(select({})).toEqual([1, 3, 4])
})

test('it keeps to the best-ranked, to its size, and to gains that are worth it', () => {
  expect(select({ poolSize: 3 })).toEqual([1])
  expect(select({ mostFeatures: 2 })).toEqual([1, 3])
  expect(select({ leastGain: 1 })).toEqual([1, 3])
})
