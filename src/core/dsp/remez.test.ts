import { expect, test } from 'vitest'
import { largestDifference, SCIPY } from '../../../test/fixtures/scipy/references'
import { remez } from './remez'

test.each(SCIPY.remez)("designs SciPy's filter of $taps.length taps", ({ bands, taps }) => {
  expect(largestDifference(remez(taps.length, bands), taps)).toBeLessThan(1e-4)
})

test('refuses an even number of taps', () => {
  expect(() => remez(30, SCIPY.remez[0].bands)).toThrow('odd')
})
