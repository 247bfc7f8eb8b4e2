import { expect, test } from 'vitest'
import { powerToDb } from '../dsp/statistics'
import { AUDIO_RATE_HZ } from '../model/audio'
import { highPassTaps } from './high-pass'

function gainDb(hz) {
  const taps = highPassTaps()
  const phase = (n) => (2 * Math.PI * hz * (n - (taps.length - 1) / 2)) / AUDIO_RATE_HZ
  return powerToDb(taps.reduce((total, tap, n) => total + tap * Math.cos(phase(n)), 0) ** 2)
}

test('stops everything up to 60 Hz, and passes everything from 100 Hz', () => {
  for (let hz = 0; hz <= 60; hz++) expect(gainDb(hz)).toBeLessThan(-46)
  for (let hz = 100; hz <= 8000; hz += 13) expect(Math.abs(gainDb(hz))).toBeLessThan(0.05)
})
