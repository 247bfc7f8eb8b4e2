import { Random } from '../dsp/random'
import { mean, quantile, sum } from '../dsp/statistics'
import { groupBy } from '../learn/rows'
import { wilsonInterval } from '../review/spot-check'
import { calibrationCurve, rocOf } from './curves'
import type { ClassScore, Counts, Estimate, Outcome, Rates, Scores } from './evaluation'
import { byPatient } from './folds'

const RESAMPLINGS = 400

/** So many of so many, in one patient. */
export type Tally = [count: number, total: number]

/**
 * A patient's episodes resemble each other, so Wilson's interval alone would be too narrow. It is
 * widened to hold the interval from drawing whole patients at random.
 */
export function estimate(tallies: readonly Tally[]): Estimate | null {
  const some = tallies.filter(([, total]) => total > 0)
  if (some.length === 0) return null
  const count = sum(some.map((tally) => tally[0]))
  const total = sum(some.map((tally) => tally[1]))
  const [low, high] = wilsonInterval(count, total)
  const random = new Random(1)
  const drawn = Array.from({ length: some.length > 1 ? RESAMPLINGS : 1 }, () => {
    const sample = some.map(() => some[Math.floor(random.next() * some.length)])
    return sum(sample.map((tally) => tally[0])) / sum(sample.map((tally) => tally[1]))
  })
  return {
    value: count / total,
    low: Math.min(low, quantile(drawn, 0.025)),
    high: Math.max(high, quantile(drawn, 0.975)),
  }
}

/** From each patient's counts. The thesis calls the precision "accuracy". */
export function ratesOf(patients: readonly Counts[]): Rates {
  const total = (key: keyof Counts): number => sum(patients.map((counts) => counts[key]))
  const share = (right: keyof Counts, wrong: keyof Counts): Estimate | null =>
    estimate(patients.map((counts) => [counts[right], counts[right] + counts[wrong]]))
  return {
    truePositives: total('truePositives'),
    falseNegatives: total('falseNegatives'),
    falsePositives: total('falsePositives'),
    trueNegatives: total('trueNegatives'),
    sensitivity: share('truePositives', 'falseNegatives'),
    specificity: share('trueNegatives', 'falsePositives'),
    precision: share('truePositives', 'falsePositives'),
  }
}

function countsOf(outcomes: readonly Outcome[], name: string): Counts {
  const count = (is: boolean, said: boolean): number =>
    outcomes.filter((one) => (one.class === name) === is && (one.predicted === name) === said)
      .length
  return {
    truePositives: count(true, true),
    falseNegatives: count(true, false),
    falsePositives: count(false, true),
    trueNegatives: count(false, false),
  }
}

function accuracyOf(patients: readonly Outcome[][]): Estimate {
  const isRight = (outcome: Outcome): boolean => outcome.class === outcome.predicted
  const tallies = patients.map((own): Tally => [own.filter(isRight).length, own.length])
  return estimate(tallies) ?? { value: 0, low: 0, high: 1 }
}

export function scoresOf(outcomes: readonly Outcome[], classes: readonly string[]): Scores {
  const patients = byPatient(outcomes)
  const byClass = classes.map((name, k): ClassScore => {
    const guesses = outcomes.map((outcome) => ({
      probability: outcome.probabilities[k],
      isTrue: outcome.class === name,
    }))
    return {
      class: name,
      ...ratesOf(patients.map((own) => countsOf(own, name))),
      ...rocOf(guesses),
      calibration: calibrationCurve(guesses),
    }
  })
  const byTruth = groupBy(outcomes, (outcome) => outcome.class)
  return {
    classes: [...classes],
    confusion: classes.map((truth) => {
      const said = groupBy(byTruth.get(truth) ?? [], ({ predicted }) => predicted)
      return classes.map((name) => said.get(name)?.length ?? 0)
    }),
    accuracy: accuracyOf(patients),
    balancedAccuracy: mean(byClass.flatMap(({ sensitivity }) => sensitivity?.value ?? [])),
    byClass,
    byPatient: patients.map((own) => ({
      patient: own[0].patient,
      count: own.length,
      accuracy: accuracyOf([own]),
      byClass: classes.map((name) => ratesOf([countsOf(own, name)])),
    })),
  }
}
