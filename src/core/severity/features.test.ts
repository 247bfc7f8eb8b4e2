import { expect, test } from 'vitest'
import { largestDifference } from '../../../test/fixtures/scipy/references'
import { REFERENCES } from '../../../test/fixtures/severity/references'
import { Random } from '../dsp/random'
import { indexOfMax, sum } from '../dsp/statistics'
import { AUDIO_RATE_HZ } from '../model/audio'
import { cleanWindow } from './clean-bands'
import { featuresOf } from './features'
import { BAND_WIDTH_HZ, CYCLIC_HZ, FREQUENCIES_HZ, LINE_COUNT } from './grid'
import { listen } from './listen'
import { energyLevels, transitionTable } from './transitions'
import { statisticsOf } from './vector'

const MINUTE = [{ start: 0, end: 60 }]

/** A tone whose amplitude follows `envelope`, over white noise. */
function minuteOf(hz, envelope, noiseRms = 0.001) {
  const random = new Random(1)
  return new Float32Array(61 * AUDIO_RATE_HZ).map((_, i) => {
    const time = i / AUDIO_RATE_HZ
    return envelope(time) * Math.sin(2 * Math.PI * hz * time) + noiseRms * random.noise()
  })
}

const hear = (samples) =>
  listen(
    (from, to) => samples.subarray(from, to),
    MINUTE,
    async () => {},
  )
const measure = async (samples) => featuresOf({ stretches: MINUTE }, await hear(samples))

/** A second of sound in every four, but for a pause of 15 s. */
const breathing = (time) => (time % 4 >= 3 && !(time > 20 && time < 32) ? 0.02 : 0)

test.each([
  [450, 0.25],
  [1250, 3.7],
  [3000, 14],
])('a tone of %d Hz, modulated at %d Hz, peaks there', async (hz, cyclicHz) => {
  const envelope = (time) => 0.1 * (1 + 0.6 * Math.cos(2 * Math.PI * cyclicHz * time))
  const peak = indexOfMax((await hear(minuteOf(hz, envelope))).magnitudes)
  expect(CYCLIC_HZ[peak % LINE_COUNT]).toBeCloseTo(cyclicHz, 6)
  expect(Math.abs(FREQUENCIES_HZ[Math.floor(peak / LINE_COUNT)] - hz)).toBeLessThan(
    BAND_WIDTH_HZ / 2,
  )
})

test('subtraction takes a steady hum away, and leaves the breaths', () => {
  const breaths = minuteOf(700, breathing)
  const hum = minuteOf(300, () => 0.05, 0)
  const left = (samples) => sum(cleanWindow(samples).energy)
  expect(left(breaths.map((value, i) => value + hum[i])) / left(breaths)).toBeCloseTo(1, 1)
})

test('the microphone’s gain changes no feature', async () => {
  const samples = minuteOf(700, breathing)
  const { features } = await measure(samples)
  const louder = (await measure(samples.map((value) => 16 * value))).features
  expect(louder.transitions).toEqual(features.transitions)
  expect(largestDifference(louder.cyclic.magnitudes, features.cyclic.magnitudes)).toBeLessThan(1e-6)
  expect(sum(features.transitions[3]) * 60).toBeCloseTo(15, 0)
  expect(sum(features.publishedTransitions[3])).toBe(0)
})

test.each([0, 0.01])('a room with noise of %d and no breath gets a reason', async (noiseRms) => {
  expect(await measure(minuteOf(700, () => 0, noiseRms))).toEqual({
    features: null,
    reason: expect.stringContaining('Hardly any sound'),
  })
})

/** From pairs of seconds and energy. */
function envelopeOf(...parts) {
  const energy = Float32Array.from(
    parts.flatMap(([seconds, value]) => Array(seconds * 10).fill(value)),
  )
  return { energy, overNoise: energy.map((value) => value + 1) }
}
const breaths = (count, energy) =>
  Array(count)
    .fill([
      [1, energy],
      [3, 0],
    ])
    .flat()

test('a long silence is a pause only between two sounds, and a click does not end it', () => {
  const envelope = envelopeOf(
    [30, 0],
    ...breaths(10, 50),
    [9, 0],
    [0.2, 900],
    [9, 0],
    [1, 500],
    [3, 0],
    ...breaths(10, 50),
    [30, 0],
  )
  const levels = energyLevels(envelope, 20)
  const at = (seconds) => levels[seconds * 10]
  expect([15, 30.5, 32, 70, 79, 88.5, 150].map(at)).toEqual([0, 1, 0, 3, 3, 2, 0])
  const table = transitionTable([envelope], 20)
  expect(sum(table.flat())).toBeCloseTo(1, 12)
  expect(table[0][1] * (levels.length - 1)).toBeCloseTo(20, 9)
})

test('neither a turn towards the microphone nor swelling noise is a loud sound', () => {
  const turning = envelopeOf(...breaths(40, 50), ...breaths(40, 500))
  expect(energyLevels(turning, 10)).not.toContain(2)
  const swell = Array.from({ length: 30 }, (_, i) => [0.5, i / 2])
  expect(energyLevels(envelopeOf([1, 900], ...swell, [1, 900], [3, 0]), 10)[120]).toBe(3)
})

test('the seven statistics agree with SciPy', () => {
  const { values, seven } = REFERENCES.statistics
  expect(largestDifference(statisticsOf(Float64Array.from(values)), seven)).toBeLessThan(1e-12)
})
