import { Random } from '../dsp/random'
import { mean } from '../dsp/statistics'
import { oneWayAnova, tukeyTest } from '../learn/anova'
import { SEVERITIES, bySeverity, severityOfAhi, type Severity } from './classes'
import { byClass, classify, decide, evened, fitClassifier, fitDecider } from './classifier'
import type { Classifier, Example } from './classifier'
import { foldsByPatient, pick, type Fold } from './folds'
import type { Pace } from './listen'
import { scoresOf } from './scores'
import type { EvaluatedNight, FeatureTest, SeverityEvaluation, SeverityScores } from './types'
import { FEATURE_NAMES, vectorsOf, type ModelInput } from './vector'

/** Up to this many patients, each is left out in turn. */
const SMALL_COHORT = 50
const LARGE_COHORT_FOLDS = 10

export type TrainingNight = Omit<EvaluatedNight, 'severity' | 'heldOut'> & ModelInput

export interface Trained {
  /** Fitted on all nights, for new patients. */
  classifier: Classifier
  /** Each was fitted without the patients of its `studies`, and is the one to judge them. */
  folds: { studies: string[]; classifier: Classifier }[]
  features: FeatureTest[]
  evaluation: SeverityEvaluation
}

/** Each night's class by an SVM that did not see its patient, on features that are already set. */
function decidedIn(folds: readonly Fold[], rows: number[][], labels: number[]): number[] {
  const estimates: number[] = []
  for (const { training, tested } of folds) {
    const decider = fitDecider(pick(rows, training), pick(labels, training))
    for (const i of tested) estimates[i] = decide(decider, rows[i])
  }
  return estimates
}

function testFeature(name: string, groups: number[][]): FeatureTest {
  const { f, p } = oneWayAnova(groups)
  return {
    name,
    means: bySeverity((severity) => mean(groups[SEVERITIES.indexOf(severity)])),
    // Classes without any scatter give an infinite F, which JSON cannot hold.
    anova: { f: Math.min(f, Number.MAX_VALUE), p },
    pairs: tukeyTest(groups).map(({ groups: [a, b], difference, p }) => ({
      classes: [SEVERITIES[a], SEVERITIES[b]],
      difference,
      p,
    })),
  }
}

/** Fits a model, and measures it by fitting it again without each fold's patients. */
export async function trainAndEvaluate(
  nights: readonly TrainingNight[],
  { seed, paper }: { seed: number; paper: boolean },
  pace: Pace,
): Promise<Trained> {
  const truths = nights.map(({ ahi }) => severityOfAhi(ahi))
  const labels = truths.map((severity) => SEVERITIES.indexOf(severity))
  const examples: Example[] = nights.map((night, i) => ({ ...night, label: labels[i] }))
  const patientCount = new Set(nights.map(({ patient }) => patient)).size
  const isSmall = patientCount <= SMALL_COHORT
  const deal = (count: number): Fold[] => foldsByPatient(examples, count, new Random(seed))
  const outer = deal(isSmall ? patientCount : LARGE_COHORT_FOLDS)

  const folds: Trained['folds'] = []
  const heldOut: Severity[] = []
  for (const { training, tested } of outer) {
    await pace(folds.length / (outer.length + 1))
    const classifier = fitClassifier(pick(examples, training), seed)
    for (const i of tested) heldOut[i] = SEVERITIES[classify(classifier, nights[i])]
    folds.push({ studies: tested.map((i) => nights[i].study), classifier })
  }
  await pace(outer.length / (outer.length + 1))
  const classifier = fitClassifier(examples, seed)

  const vectors = vectorsOf(nights, classifier.basis)
  const scoresIn = (dealt: Fold[], rows: number[][]): SeverityScores =>
    scoresOf(truths, pick(SEVERITIES, decidedIn(dealt, rows, labels)))
  const chosenOnAll = vectors.map((vector) => pick(evened(vector), classifier.chosen))
  const indices = nights.map(({ apneasPerHour }) => apneasPerHour)
  const evaluation: SeverityEvaluation = {
    scheme: isSmall ? 'leave one patient out' : 'ten folds by patient',
    nested: scoresOf(truths, heldOut),
    optimistic: paper ? scoresIn(deal(patientCount), chosenOnAll) : null,
    baseline: scoresOf(truths, indices.map(severityOfAhi)),
    fittedBaseline: scoresIn(
      outer,
      indices.map((perHour) => [Math.sqrt(perHour)]),
    ),
    chance: Math.max(...byClass(labels, examples).map(({ length }) => length)) / nights.length,
    nights: nights.map(({ study, patient, ahi, scope, apneasPerHour }, i) => ({
      study,
      patient,
      ahi,
      severity: truths[i],
      scope,
      heldOut: heldOut[i],
      apneasPerHour,
    })),
  }
  const features = classifier.chosen.map((feature) =>
    testFeature(
      FEATURE_NAMES[feature],
      byClass(
        vectors.map((vector) => vector[feature]),
        examples,
      ),
    ),
  )
  return { classifier, folds, features, evaluation }
}
