import { expect, test } from 'vitest'
import { soundOfPlan, withNoise, withZeros } from '../../../test/hearing-nights'
import { groupMeans } from '../dsp/running'
import { mean, powerToDb, quantile } from '../dsp/statistics'
import { toSample } from '../model/audio'
import { subtractNoise } from './spectral-subtraction'

const snores = [1, 5, 9].map((start) => ({ start, end: start + 1.2, class: 'snore', snrDb: 20 }))
const CLEAN = soundOfPlan({ seed: 1, duration: 12, episodes: snores }, -Infinity)

const squared = (samples) => samples.map((value) => value ** 2)
const levelDb = (samples) => powerToDb(mean(squared(samples)))
const snrDb = (samples) => levelDb(CLEAN) - levelDb(samples.map((value, i) => value - CLEAN[i]))
const pauseOf = (samples) => samples.subarray(toSample(6.5), toSample(8.5))

test.each([
  ['white', 0, 8],
  ['dull', 0.9, 5],
])('gains SNR on snores in %s noise', (_, dullness, leastGainDb) => {
  const noisy = withNoise(CLEAN, levelDb(CLEAN), dullness)
  expect(snrDb(subtractNoise(noisy)) - snrDb(noisy)).toBeGreaterThan(leastGainDb)
})

test('leaves the pauses quiet and even, without stray tones', () => {
  const noisy = withNoise(CLEAN, -45)
  const pause = pauseOf(subtractNoise(noisy))
  expect(levelDb(pauseOf(noisy)) - levelDb(pause)).toBeGreaterThan(16)
  const loudest = quantile(groupMeans(squared(pause), toSample(0.03)), 1)
  expect(powerToDb(loudest) - levelDb(pause)).toBeLessThan(2)
})

test('keeps a clean sound in place, sample for sample', () => {
  const cleaned = subtractNoise(withNoise(CLEAN, -100))
  expect(cleaned).toHaveLength(CLEAN.length)
  expect(snrDb(cleaned)).toBeGreaterThan(40)
})

test('does not take a gap for the noise', () => {
  const noisy = withZeros(withNoise(CLEAN, -45), [{ start: 0, end: 5 }])
  expect(levelDb(pauseOf(noisy)) - levelDb(pauseOf(subtractNoise(noisy)))).toBeGreaterThan(16)
})

test('gives back what is too short or too silent to learn from', () => {
  for (const samples of [new Float32Array(0), Float32Array.of(0.5, -0.5), new Float32Array(9000)]) {
    expect(subtractNoise(samples)).toEqual(samples)
  }
})
