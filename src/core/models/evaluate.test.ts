import { describe, expect, test } from 'vitest'
import { madeUpExamples, SET } from '../../../test/examples'
import { LEARNING } from '../../../test/fixtures/learning/references'
import { largestDifference } from '../../../test/fixtures/scipy/references'
import { Random } from '../dsp/random'
import { shuffled } from '../learn/rows'
import { calibrationCurve, rocOf } from './curves'
import { evaluate } from './evaluate'
import { SCHEMES } from './evaluation'
import { postApneaEvents } from './events'
import { inOrder } from './folds'
import { estimate, ratesOf } from './metrics'
import { predict } from './predict'
import { defaultSettings, METHODS } from './settings'
import { splitsOf } from './splits'
import { train } from './train'

const THESIS = defaultSettings('thesis')
const patientsOf = (examples) => [...new Set(examples.map(({ patient }) => patient))].sort()

describe('the schemes', () => {
  const examples = inOrder(madeUpExamples({ patients: 5, inNights: true }))

  test.each(SCHEMES)('$id tests each example once, and is marked rightly', (scheme) => {
    const splits = splitsOf(examples, scheme.id, 3, 1)
    const ids = (some) => some.map(({ id }) => id).sort()
    expect(ids(splits.flatMap(({ tested }) => tested))).toEqual(ids(examples))
    for (const { trained, tested } of splits) {
      expect(trained.filter((example) => tested.includes(example))).toEqual([])
      const seen = patientsOf(tested).some((patient) => patientsOf(trained).includes(patient))
      expect(seen).toBe(scheme.seenPatient)
    }
  })

  test('each of the thesis’s experiments trains on whom it says', () => {
    const first = (scheme) => patientsOf(splitsOf(examples, scheme, 3, 1)[0].trained)
    expect(first('same-patient')).toEqual(['P0'])
    expect(first('two-others')).toHaveLength(2)
    expect(first('everyone')).toHaveLength(5)
    expect(first('leave-one-patient-out')).toEqual(['P1', 'P2', 'P3', 'P4'])
    expect(first('noisy-nights')).toEqual(['P1', 'P2'])
  })

  test('too few patients are told how many are needed', async () => {
    await expect(evaluate(madeUpExamples({ patients: 1 }), THESIS)).rejects.toThrow(
      'needs at least 2 patients, and the set has 1',
    )
    await expect(evaluate(madeUpExamples({ patients: 2, each: 2 }), THESIS)).rejects.toThrow(
      'Too little is left',
    )
  })

  test('a class that only the tested patient has counts as missed, with a warning', async () => {
    const odd = examples.map((one, i) => (i < 4 ? { ...one, class: 'cough' } : one))
    const { byClass, warnings } = await evaluate(odd, THESIS)
    expect(byClass[0]).toMatchObject({ class: 'cough', truePositives: 0, falseNegatives: 4 })
    expect(warnings).toEqual([expect.stringContaining('"cough"')])
  })
})

describe.each(METHODS)('the %s method', (method) => {
  const settings = { ...defaultSettings(method), falseAlarmRule: false }

  test('lets nothing of a tested patient reach a fitted step', async () => {
    const classes = ['snore', 'post_apnea']
    const examples = madeUpExamples({ classes, spread: 6, inNights: true })
    const { outcomes } = await evaluate(examples, settings)
    // A model that never saw the patient at all must give the very same numbers.
    const others = examples.filter(({ patient }) => patient !== 'P1')
    const model = await train(others, settings, SET)
    const own = examples.filter(({ patient }) => patient === 'P1')
    const said = (by) =>
      own.map(({ features }) => Object.values(predict(by, features).probabilities))
    const given = outcomes.filter(({ patient }) => patient === 'P1').map((one) => one.probabilities)
    expect(given).toEqual(said(model))
    expect(given).not.toEqual(said(await train([...others, own[0]], settings, SET)))
  })

  test('gives chance on shuffled labels', async () => {
    const examples = madeUpExamples({ patients: 4, each: 25 })
    const mixed = shuffled(examples, new Random(1)).map((one, i) => ({
      ...one,
      class: examples[i].class,
    }))
    const plan = { scheme: 'grouped-folds', foldCount: 2 }
    const { balancedAccuracy, byClass } = await evaluate(mixed, settings, plan)
    expect(Math.abs(balancedAccuracy - 0.5)).toBeLessThan(0.1)
    expect(Math.abs(byClass[0].auc - 0.5)).toBeLessThan(0.12)
  })
})

test('an evaluation survives JSON, and its cells are its outcomes', async () => {
  const classes = ['snore', 'other', 'post_apnea']
  const result = await evaluate(madeUpExamples({ classes, spread: 2, inNights: true }), THESIS)
  expect(JSON.parse(JSON.stringify(result))).toEqual(result)
  const cell = (truth, said) =>
    result.outcomes.filter((one) => one.class === truth && one.predicted === said).length
  expect(result.confusion).toEqual(result.classes.map((a) => result.classes.map((b) => cell(a, b))))
  expect(result.accuracy.value).toBeGreaterThan(0.6)
  expect(result.accuracy.value).toBeLessThan(1)
  // Every other sound here follows a short silence, so the thesis's rule leaves no false alarm.
  expect(result.postApneaEvents).toMatchObject({
    hits: cell('post_apnea', 'post_apnea'),
    falseAlarms: 0,
  })
})

test('the thesis’s Table 4.2 follows from its counts', () => {
  const counts = { truePositives: 13, falseNegatives: 0, falsePositives: 11, trueNegatives: 89 }
  const { sensitivity, precision, specificity } = ratesOf([counts])
  const table = [sensitivity.value, precision.value, specificity.value, 1 - precision.value]
  expect(table.map((value) => value.toFixed(3))).toEqual(['1.000', '0.542', '0.890', '0.458'])
  expect(sensitivity.low).toBeCloseTo(13 / (13 + 1.959964 ** 2), 6)
})

test('an interval widens where patients differ', () => {
  const alike = estimate(new Array(4).fill([75, 100]))
  const unlike = estimate([...new Array(3).fill([100, 100]), [0, 100]])
  expect([alike.value, unlike.value]).toEqual([0.75, 0.75])
  expect(alike.low).toBeGreaterThan(0.7)
  expect(unlike.low).toBeLessThanOrEqual(0.5)
  expect(estimate([[0, 0]])).toBeNull()
})

test('the ROC curve agrees with scikit-learn, ties included', () => {
  const { truths, probabilities, auc, points } = LEARNING.roc
  const found = rocOf(probabilities.map((probability, i) => ({ probability, isTrue: !!truths[i] })))
  expect(found.auc).toBeCloseTo(auc, 7)
  const flat = found.roc.flatMap((point) => [point.falsePositiveRate, point.sensitivity])
  expect(largestDifference(flat, points.flat())).toBeLessThan(1e-7)
})

test('the calibration curve counts each tenth', () => {
  const guesses = [1, 0.25, 0.25, 1].map((probability, i) => ({ probability, isTrue: i !== 1 }))
  expect(calibrationCurve(guesses)).toEqual([
    { predicted: 0.25, observed: 0.5, count: 2 },
    { predicted: 1, observed: 1, count: 2 },
  ])
})

test('an event is hit by one alarm nearby in its own night', () => {
  const at = (night, start, truth, predicted) => ({
    patient: 'P',
    night,
    start,
    class: truth,
    predicted,
  })
  const score = postApneaEvents([
    at('A', 10, 'post_apnea', 'snore'),
    at('A', 12, 'recovery', 'post_apnea'),
    at('A', 50, 'post_apnea', 'post_apnea'),
    at('A', 52, 'recovery', 'post_apnea'),
    at('A', 90, 'post_apnea', 'snore'),
    at('B', 90, 'snore', 'post_apnea'),
  ])
  expect(score).toMatchObject({ hits: 2, misses: 1, falseAlarms: 2, precision: { value: 0.5 } })
  expect(postApneaEvents([at('A', 1, 'snore', 'snore')])).toBeNull()
})
