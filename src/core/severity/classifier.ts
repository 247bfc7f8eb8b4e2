import { Random } from '../dsp/random'
import { mean } from '../dsp/statistics'
import { fRatio } from '../learn/anova'
import { fitScaler, scaled, type Scaler } from '../learn/scaler'
import { selectForward } from '../learn/selection'
import { classifyBySvm, fitLinearSvm, marginOf, type LinearSvm } from '../learn/svm'
import { SEVERITIES } from './classes'
import { foldsByPatient, pick, type Labelled } from './folds'
import { TRANSITION_COUNT, fitBasis, vectorsOf, type Basis, type ModelInput } from './vector'

/** With few nights in a class, a softer margin lets two neighbouring classes run together. */
const SVM = { cost: 10 }

/** Selection fits thousands of SVMs, and needs their margins only roughly. */
const ROUGH_SVM = { ...SVM, tolerance: 0.1 }

/** The paper ends with 18 features. A smaller gain than this is most often chance. */
const SELECTION = { poolSize: 50, mostFeatures: 18, leastGain: 0.02 }
const INNER_FOLDS = 5

export type Example = Labelled & ModelInput

/** Standardises some features, and sets a linear SVM on them. */
export interface Decider {
  scaler: Scaler
  svm: LinearSvm
}

/** All that is fitted, as plain JSON. */
export interface Classifier extends Decider {
  /** Empty where no chosen feature needs it. */
  basis: Basis
  /** Indices in `FEATURE_NAMES`. */
  chosen: number[]
}

/** A transition is a count, whose scatter grows with its size. That of its root does not. */
export function evened(vector: readonly number[]): number[] {
  return vector.map((value, feature) => (feature < TRANSITION_COUNT ? Math.sqrt(value) : value))
}

export function fitDecider(rows: readonly number[][], labels: readonly number[]): Decider {
  const scaler = fitScaler(rows)
  const standard = rows.map((row) => scaled(scaler, row))
  return { scaler, svm: fitLinearSvm(standard, labels, SVM) }
}

export function decide({ scaler, svm }: Decider, row: readonly number[]): number {
  return classifyBySvm(svm, scaled(scaler, row))
}

/** One feature's values, class by class. */
export function byClass(values: readonly number[], nights: readonly Labelled[]): number[][] {
  return SEVERITIES.map((_, label) => values.filter((_, i) => nights[i].label === label))
}

/**
 * 1 for a night that clears all of its class's margins, down to 0 for one a margin's width on the
 * wrong side. Plain accuracy moves in whole nights, and leaves too many features tied.
 */
function credit(svm: LinearSvm, row: readonly number[], label: number): number {
  const margins = svm
    .filter(({ classes }) => classes.includes(label))
    .map((plane) => marginOf(plane, row) * (plane.classes[0] === label ? 1 : -1))
  return (1 + Math.max(-1, Math.min(1, ...margins))) / 2
}

function chooseFeatures(
  rows: readonly number[][],
  nights: readonly Labelled[],
  random: Random,
): number[] {
  const scaler = fitScaler(rows)
  const standard = rows.map((row) => scaled(scaler, row))
  const labels = nights.map(({ label }) => label)
  const folds = foldsByPatient(nights, INNER_FOLDS, random)
  const ranks = rows[0].map((_, feature) => {
    const groups = byClass(
      rows.map((row) => row[feature]),
      nights,
    )
    return fRatio(groups.filter((group) => group.length > 0))
  })
  const meritOf = (features: readonly number[]): number => {
    const narrow = standard.map((row) => pick(row, features))
    const credits = folds.flatMap(({ training, tested }) => {
      const svm = fitLinearSvm(pick(narrow, training), pick(labels, training), ROUGH_SVM)
      return tested.map((i) => credit(svm, narrow[i], labels[i]))
    })
    return mean(credits)
  }
  return selectForward(ranks, meritOf, SELECTION)
}

/** Every fitted step is here, and sees these nights alone. */
export function fitClassifier(nights: readonly Example[], seed: number): Classifier {
  const basis = fitBasis(nights, new Random(seed, 1))
  const rows = vectorsOf(nights, basis).map(evened)
  const chosen = chooseFeatures(rows, nights, new Random(seed, 2))
  const decider = fitDecider(
    rows.map((row) => pick(row, chosen)),
    nights.map(({ label }) => label),
  )
  const needsBasis = chosen.some((feature) => feature >= TRANSITION_COUNT)
  return { ...decider, basis: needsBasis ? basis : [], chosen }
}

/** Gives an index in `SEVERITIES`. */
export function classify(classifier: Classifier, night: ModelInput): number {
  const [vector] = vectorsOf([night], classifier.basis)
  return decide(classifier, pick(evened(vector), classifier.chosen))
}
