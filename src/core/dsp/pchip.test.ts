import { expect, test } from 'vitest'
import { largestDifference, SCIPY } from '../../../test/fixtures/scipy/references'
import { pchip } from './pchip'

test.each(SCIPY.pchip)("draws SciPy's curve through $y", ({ x, y, at, values }) => {
  expect(largestDifference(at.map(pchip(x, y)), values)).toBeLessThan(1e-7)
})

test('stays level beyond its points', () => {
  expect([-5, 9].map(pchip([0, 1, 2], [3, 5, 4]))).toEqual([3, 4])
  expect(pchip([1], [6])(0)).toBe(6)
})
