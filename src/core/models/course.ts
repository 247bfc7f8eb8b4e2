import { Random } from '../dsp/random'
import { sum } from '../dsp/statistics'
import { fitCalibration, type Calibration } from '../learn/calibration'
import { groupBy, type Row } from '../learn/rows'
import type { Lesson } from '../learn/softmax'
import type { Example } from './example'
import { allBut, byPatient, patientFolds, stretchFolds } from './folds'
import { watchPart, type Watch } from './watch'

const INNER_FOLD_COUNT = 3

/** The commonest class weighs at most this many times the next, or it would win every doubt. */
const MAX_LEAD = 3

/** All that one training knows. */
export interface Course {
  examples: readonly Example[]
  classes: readonly string[]
  seed: number
}

export type Scorer = (example: Example) => number[]

/** One way of learning, as each fold inside a training uses it. */
export type Learner<Fitted> = (
  course: Course,
  watch: Watch,
) => Promise<{ fitted: Fitted; score: Scorer }>

function classWeights({ examples, classes }: Course): number[] {
  const counts = classes.map((name) => examples.filter((example) => example.class === name).length)
  const next = [...counts].sort((a, b) => b - a)[1] || Infinity
  return counts.map((count) => Math.min(count, MAX_LEAD * next))
}

/**
 * `worthOf` says how much a patient's examples of one class count together. In training, a hundred
 * snores count as ten, for they tell of one throat in one room.
 */
export function lessonOf(
  course: Course,
  rowsOf: (example: Example) => Row[],
  worthOf: (count: number) => number = Math.sqrt,
): Lesson {
  const { examples, classes } = course
  const totals = classWeights(course)
  const lesson = { rows: [] as Row[], labels: [] as number[], weights: [] as number[] }
  for (const [name, members] of groupBy(examples, (example) => example.class)) {
    const label = classes.indexOf(name)
    const patients = byPatient(members)
    const classWeight = (examples.length * totals[label]) / sum(totals)
    const whole = sum(patients.map(({ length }) => worthOf(length)))
    for (const own of patients) {
      const weight = (classWeight * worthOf(own.length)) / whole / own.length
      for (const row of own.flatMap(rowsOf)) {
        lesson.rows.push(row)
        lesson.labels.push(label)
        lesson.weights.push(weight)
      }
    }
  }
  return { ...lesson, classCount: classes.length }
}

function knowsClassOf(taught: readonly Example[]): (example: Example) => boolean {
  const known = new Set(taught.map((example) => example.class))
  return (example) => known.has(example.class)
}

/** By patient, unless most examples would then meet a model that never heard their class. */
function innerFolds({ examples, seed }: Course): Example[][] {
  const folds = patientFolds(examples, INNER_FOLD_COUNT, new Random(seed))
  const fair = folds.flatMap((fold) => fold.filter(knowsClassOf(allBut(examples, fold))))
  return fair.length > examples.length / 2 ? folds : stretchFolds(examples, INNER_FOLD_COUNT)
}

export interface Calibrated<Fitted> {
  fitted: Fitted
  calibration: Calibration
  /** Each example's scores from a model without its fold, or else from the whole model. */
  unseenScore: Scorer
}

/** Learns from the whole course, and from folds inside it how far to trust the scores. */
export async function learnCalibrated<Fitted>(
  course: Course,
  learn: Learner<Fitted>,
  watch: Watch,
): Promise<Calibrated<Fitted>> {
  const folds = innerFolds(course)
  const part = (i: number): Watch =>
    watchPart(watch, i / (folds.length + 1), (i + 1) / (folds.length + 1))
  const unseen = new Map<Example, number[]>()
  for (const [i, fold] of folds.entries()) {
    const examples = allBut(course.examples, fold)
    const fair = fold.filter(knowsClassOf(examples))
    if (fair.length === 0) continue
    const { score } = await learn({ ...course, examples }, part(i))
    for (const example of fair) unseen.set(example, score(example))
  }
  const { fitted, score } = await learn(course, part(folds.length))
  const lesson = lessonOf(
    { ...course, examples: [...unseen.keys()] },
    (example) => [unseen.get(example) ?? []],
    (count) => count,
  )
  return {
    fitted,
    calibration: fitCalibration(lesson),
    unseenScore: (example) => unseen.get(example) ?? score(example),
  }
}
