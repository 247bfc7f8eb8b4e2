import { describe, expect, test } from 'vitest'
import { flutteringNoise } from '../../../test/examples'
import { LEARNING, referenceSound } from '../../../test/fixtures/learning/references'
import { largestDifference } from '../../../test/fixtures/scipy/references'
import { FEATURE_NAMES, SOUND_FEATURE_NAMES, THESIS_FEATURE_NAMES } from '../models/feature-names'
import { measureFeatures } from '../models/measure'
import { bell, filterInPlace, filterThrice, highPass, lowPass } from './biquad'
import { fitErrorCurve, lpcErrors } from './lpc'
import { inDb, melPower, mfccsOf } from './mel'
import { modulationSpectrum } from './modulation'
import { loudestPart } from './sound-features'
import { episodeVector, frameFeatures, thesisFeatures } from './thesis-features'

const PLAIN = { variants: false, thesis: false }
const ALL = { variants: true, thesis: true }

const named = (samples) => {
  const { sound } = measureFeatures(samples, PLAIN)
  return Object.fromEntries(SOUND_FEATURE_NAMES.map((name, i) => [name, sound[i]]))
}

function expectRelative(actual, expected, tolerance) {
  expect(actual).toHaveLength(expected.length)
  for (const [i, value] of expected.entries()) {
    expect(Math.abs(actual[i] - value), `value ${i}`).toBeLessThanOrEqual(
      tolerance * Math.abs(value),
    )
  }
}

describe('the thesis’s features', () => {
  test.each(Object.keys(LEARNING.thesis.frames))('%s agrees with SciPy', (name) => {
    const values = frameFeatures(referenceSound()).map((frame) => frame[name])
    expectRelative(values, LEARNING.thesis.frames[name], 1e-4)
  })

  test('one Levinson–Durbin pass gives the error of each Toeplitz solution', () => {
    const frame = Array.from(
      referenceSound(800),
      (value, i) => value * (0.54 - 0.46 * Math.cos((2 * Math.PI * i) / 799)),
    )
    expectRelative(lpcErrors(frame), LEARNING.thesis.lpcErrors, 1e-5)
  })

  test('the episode vector agrees with SciPy, its Nelder–Mead fits included', () => {
    expectRelative(episodeVector(frameFeatures(referenceSound())), LEARNING.thesis.vector, 1e-3)
  })

  test('the fit finds the time constants that drew a curve', () => {
    const errors = Float64Array.from(
      { length: 60 },
      (_, k) => 0.1 + (0.5 * Math.exp(-k / 6)) / (1 + k / 2),
    )
    const { exponentialTime, hyperbolicTime } = fitErrorCurve(errors)
    expectRelative([exponentialTime, hyperbolicTime], [6, 2], 0.02)
  })

  test('mains hum is filtered out first', () => {
    const clean = referenceSound(16000)
    const hummed = clean.map((value, i) => value + 0.3 * Math.sin((2 * Math.PI * 50 * i) / 16000))
    expectRelative(thesisFeatures(hummed).slice(0, 2), thesisFeatures(clean).slice(0, 2), 0.02)
  })
})

describe('the default features', () => {
  test('MFCCs agree with SciPy', () => {
    const mfccs = mfccsOf(melPower(referenceSound()).map((band) => inDb(band, 0)))
    const fourth = mfccs.map((values) => values[3])
    expect(largestDifference(fourth, LEARNING.mfccsOfFourthFrame)).toBeLessThan(1e-3)
  })

  test('the filters are Butterworth’s, and three in one pass are three in turn', () => {
    expect(largestDifference(lowPass(1000), LEARNING.lowPass1000)).toBeLessThan(1e-7)
    expect(largestDifference(highPass(60), LEARNING.highPass60)).toBeLessThan(1e-7)
    const sections = [highPass(300), bell(900, 6, 1), lowPass(2000)]
    const inTurn = sections.reduce(filterInPlace, referenceSound())
    expect(largestDifference(filterThrice(referenceSound(), sections), inTurn)).toBeLessThan(1e-6)
  })

  test('a modulation of depth m has (m²/2) / (1 + m²/2) of the power, in its own band', () => {
    const envelope = Float64Array.from(
      { length: 4000 },
      (_, i) => 1 + 0.5 * Math.sin((2 * Math.PI * 48 * i) / 1000),
    )
    const db = modulationSpectrum(envelope)
    expect(db[4]).toBeCloseTo(10 * Math.log10(0.125 / 1.125), 0)
    expect(Math.max(...db.toSpliced(4, 1))).toBeLessThan(db[4] - 20)
  })

  test('flutter and pitch show under their names', () => {
    const [snore, hiss] = [named(flutteringNoise(50, 1)), named(flutteringNoise(0, 1))]
    const band = 'envelope_1000_3000hz'
    expect(2 ** snore[`${band}_pulse_rate_log2_hz`]).toBeCloseTo(50, 0)
    const modulation = `${band}_modulation_36_60hz_db`
    expect(snore[modulation]).toBeGreaterThan(hiss[modulation] + 10)
    const buzz = named(Float32Array.from({ length: 8000 }, (_, i) => (i % 128) / 256))
    expect(2 ** buzz.pitch_log2_hz).toBeCloseTo(125, 0)
  })

  test('neither gain nor offset changes them', () => {
    const { sound } = measureFeatures(referenceSound(), PLAIN)
    const faint = referenceSound().map((value) => value / 10 + 0.2)
    expect(largestDifference(measureFeatures(faint, PLAIN).sound, sound)).toBeLessThan(0.05)
  })

  test('variants differ from each other, and are the same every time', () => {
    const { sound, variants } = measureFeatures(referenceSound(), ALL)
    expect(new Set([sound, ...variants].map(String)).size).toBe(5)
    expect(measureFeatures(referenceSound(), ALL).variants).toEqual(variants)
    expect(measureFeatures(referenceSound(), PLAIN)).toEqual({
      sound,
      variants: [],
      thesis: null,
      context: null,
    })
  })

  test('a long sound is measured where it is loudest', () => {
    const samples = new Float32Array(20 * 16000)
    samples.fill(0.5, 11 * 16000, 15 * 16000)
    const { byteOffset, length } = loudestPart(samples)
    expect([byteOffset / 4, length]).toEqual([11 * 16000, 4 * 16000])
  })
})

test.each([
  ['no samples', new Float32Array(0)],
  ['one sample', Float32Array.of(1)],
  ['digital silence', new Float32Array(4000)],
  ['a constant', new Float32Array(4000).fill(0.5)],
  ['one click', Float32Array.from({ length: 4000 }, (_, i) => Number(i === 3999))],
  ['the highest tone', Float32Array.from({ length: 4000 }, (_, i) => (i % 2) * 2 - 1)],
])('%s has a finite value for every name', (_, samples) => {
  const { sound, variants, thesis } = measureFeatures(samples, ALL)
  expect(sound).toHaveLength(SOUND_FEATURE_NAMES.length)
  expect(thesis).toHaveLength(THESIS_FEATURE_NAMES.length)
  expect([sound, thesis, ...variants].flat().filter((value) => !Number.isFinite(value))).toEqual([])
})

test('no two features share a name', () => {
  expect(new Set(FEATURE_NAMES).size).toBe(FEATURE_NAMES.length)
})
