import { expect, test } from 'vitest'
import { dbToAmplitude, powerToDb, standardDeviation } from '../dsp/statistics'
import { AUDIO_RATE_HZ, toSample } from '../model/audio'
import { treatForListening } from './listening'

const ROOM_DB = -70

/** Two seconds each of the room, a faint breath and a gasp. */
const recorded = Float32Array.from({ length: toSample(6) }, (_, i) => {
  const levelDb = [ROOM_DB, ROOM_DB + 10, -6][Math.floor(i / toSample(2))]
  return Math.SQRT2 * dbToAmplitude(levelDb) * Math.sin((2 * Math.PI * 500 * i) / AUDIO_RATE_HZ)
})

const levelAt = (samples, start) =>
  powerToDb(standardDeviation(samples.subarray(toSample(start), toSample(start + 0.02))) ** 2)

test('levelling lifts a faint breath, and holds a gasp down from its first moment', () => {
  const played = treatForListening(recorded, { levelAboveDb: ROOM_DB, denoised: false })
  expect(levelAt(played, 1)).toBeCloseTo(-40, 0)
  expect(levelAt(played, 3)).toBeCloseTo(-34.5, 0)
  expect(levelAt(played, 4)).toBeLessThan(-13)
  expect(levelAt(played, 5)).toBeCloseTo(-14, 0)
})

test('with no treatment the sound plays as recorded', () => {
  expect(treatForListening(recorded, { levelAboveDb: null, denoised: false })).toEqual(recorded)
})
