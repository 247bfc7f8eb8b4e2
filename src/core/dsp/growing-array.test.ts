import { expect, test } from 'vitest'
import { GrowingArray } from './growing-array'

test('keeps its values across its chunks', () => {
  const array = new GrowingArray()
  for (let i = 0; i < 150_000; i++) array.push(i)
  expect(array.toArray()).toHaveLength(150_000)
  expect(array.toArray().every((value, i) => value === i && array.at(i) === i)).toBe(true)
})
