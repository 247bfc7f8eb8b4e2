import { beforeAll, expect, test } from 'vitest'
import { TYPICAL_AHIS, madeUpFeatures } from '../../../test/severity-features'
import { Random } from '../dsp/random'
import { classify, fitClassifier } from './classifier'
import { foldsByPatient } from './folds'
import { scoresOf } from './scores'
import { trainAndEvaluate } from './training'
import { inputOf } from './vector'

function nightOf(i, ahi = TYPICAL_AHIS[i % 4], seed = i) {
  // The first patient has two nights.
  const patient = `P${i === 1 ? 0 : i}`
  const input = inputOf(madeUpFeatures(ahi, seed), 10)
  return { study: `s${i}`, patient, ahi, scope: 'whole night', apneasPerHour: ahi * 0.6, ...input }
}

const NIGHTS = Array.from({ length: 12 }, (_, i) => nightOf(i))
const train = (nights) => trainAndEvaluate(nights, { seed: 1, paper: true }, async () => {})

/** Only the cyclic spectrum tells the class, so the basis is part of every classifier. */
function withCyclicClue(night) {
  const clue = { columns: [20], values: [night.ahi] }
  return { ...night, transitions: night.transitions.with(15, 0), bands: night.bands.with(9, clue) }
}

let trained
beforeAll(async () => {
  trained = await train(NIGHTS.map(withCyclicClue))
})

test('it finds the feature that tells the class, and sets the baselines beside it', () => {
  const { features, evaluation } = trained
  expect(features[0].name).toMatch(/Band at 717 Hz|Cyclic component/)
  expect(features[0].anova.p).toBeLessThan(0.001)
  expect(evaluation.nested.accuracy).toMatchObject({ count: 12, of: 12 })
  expect(evaluation.baseline.accuracy.count).toBe(6)
  expect(evaluation.fittedBaseline.accuracy.count).toBe(12)
  expect(evaluation.chance).toBe(0.25)
})

test('nothing of a tested patient reaches the basis, the scaling, the selection or the SVM', async () => {
  const changed = NIGHTS.with(0, nightOf(0, 70, 98)).with(1, nightOf(1, 1, 99))
  const again = await train(changed.map(withCyclicClue))
  const without = ({ folds }, study) => folds.find(({ studies }) => studies.includes(study))
  expect(without(trained, 's0').studies).toEqual(['s0', 's1'])
  expect(without(trained, 's0').classifier.basis).not.toEqual([])
  expect(without(again, 's0')).toEqual(without(trained, 's0'))
  expect(without(again, 's5')).not.toEqual(without(trained, 's5'))
  const estimate = classify(without(again, 's0').classifier, withCyclicClue(changed[0]))
  expect([estimate, again.evaluation.nights[0].heldOut]).toEqual([3, 'severe'])
})

test('on features of pure chance, only the paper’s way looks good', async () => {
  const { evaluation } = await train(
    NIGHTS.map((night, i) => ({ ...nightOf(i, 20), ahi: night.ahi })),
  )
  expect(evaluation.nested.accuracy.interval[0]).toBeLessThan(0.25)
  expect(evaluation.optimistic.accuracy.interval[0]).toBeGreaterThan(0.25)
})

test('a classifier that reads only transitions carries no basis', () => {
  const classifier = fitClassifier(
    NIGHTS.map((night, i) => ({ ...night, label: i % 4 })),
    1,
  )
  expect(classifier).toMatchObject({ chosen: [15], basis: [] })
  expect([100, 101, 102, 103].map((i) => classify(classifier, nightOf(i)))).toEqual([0, 1, 2, 3])
})

test('ten folds test each night once, keep a patient whole, and share out the classes', () => {
  const nights = Array.from({ length: 120 }, (_, i) => ({ patient: `P${i % 80}`, label: i % 4 }))
  const folds = foldsByPatient(nights, 10, new Random(1))
  expect(folds.flatMap(({ tested }) => tested).sort((a, b) => a - b)).toEqual([...nights.keys()])
  for (const { training, tested } of folds) {
    const patients = new Set(tested.map((i) => nights[i].patient))
    expect(training.filter((i) => patients.has(nights[i].patient))).toEqual([])
    expect(new Set(tested.map((i) => nights[i].label)).size).toBe(4)
  }
})

test('the paper’s confusion table gives its accuracy, sensitivity and specificity', () => {
  const names = ['normal', 'mild', 'moderate', 'severe']
  const table = [
    [15, 4, 1, 0],
    [1, 18, 2, 0],
    [0, 6, 14, 1],
    [0, 0, 2, 19],
  ]
  const pairs = table.flatMap((row, a) =>
    row.flatMap((count, b) => Array(count).fill([names[a], names[b]])),
  )
  const { confusion, accuracy, screen } = scoresOf(
    pairs.map(([truth]) => truth),
    pairs.map(([, estimate]) => estimate),
  )
  expect(confusion).toEqual(table)
  expect(accuracy.value).toBeCloseTo(0.7952, 4)
  expect(screen.sensitivity.value).toBeCloseTo(0.98, 2)
  expect(screen.specificity.value).toBe(0.75)
})
