// What an evaluation is asked, and what it answers. All of it survives JSON.
import type { TrainingSettings } from './settings'

/** `experiment` is the thesis's number. Where `seenPatient` holds, the figures flatter the model. */
export const SCHEMES = [
  {
    id: 'leave-one-patient-out',
    experiment: 4,
    seenPatient: false,
    name: 'Leave one patient out',
    meaning: 'Each patient is tested on a model of all the others',
  },
  {
    id: 'grouped-folds',
    experiment: null,
    seenPatient: false,
    name: 'Folds of patients',
    meaning: 'Each group of patients is tested on a model of the other groups',
  },
  {
    id: 'same-patient',
    experiment: 1,
    seenPatient: true,
    name: 'The same patient',
    meaning: 'Each half of a patient’s episodes is tested on a model of the other half',
  },
  {
    id: 'two-others',
    experiment: 2,
    seenPatient: false,
    name: 'Two other patients',
    meaning: 'Each patient is tested on a model of two others',
  },
  {
    id: 'everyone',
    experiment: 3,
    seenPatient: true,
    name: 'Everyone',
    meaning: 'A stretch of each patient is tested on a model of all the rest, theirs included',
  },
  {
    id: 'noisy-nights',
    experiment: 5,
    seenPatient: false,
    name: 'Noisy nights',
    meaning: 'Each patient is tested on a model of the noisier half of the others’ nights',
  },
] as const

export type Scheme = (typeof SCHEMES)[number]['id']

export const SCHEME_IDS = SCHEMES.map(({ id }) => id)

export const DEFAULT_FOLD_COUNT = 5

/** With more patients, a model for each takes too long and tells no more than folds do. */
export const MAX_PATIENTS_LEFT_OUT = 20

export function defaultScheme(patientCount: number): Scheme {
  return patientCount > MAX_PATIENTS_LEFT_OUT ? 'grouped-folds' : 'leave-one-patient-out'
}

export interface EvaluationPlan {
  /** Else `defaultScheme`. */
  scheme?: Scheme
  /** For the schemes that test several patients at once. */
  foldCount?: number
}

/** A share with its 95% interval. */
export interface Estimate {
  value: number
  low: number
  high: number
}

/** One class against the rest. */
export interface Counts {
  truePositives: number
  falseNegatives: number
  falsePositives: number
  trueNegatives: number
}

/** A share of nothing is null. */
export interface Rates extends Counts {
  sensitivity: Estimate | null
  specificity: Estimate | null
  precision: Estimate | null
}

export interface RocPoint {
  falsePositiveRate: number
  sensitivity: number
}

export interface CalibrationBin {
  /** The mean probability that was given. */
  predicted: number
  /** The share that was of the class. */
  observed: number
  count: number
}

export interface ClassScore extends Rates {
  class: string
  auc: number | null
  roc: RocPoint[]
  calibration: CalibrationBin[]
}

export interface PatientScore {
  patient: string
  count: number
  accuracy: Estimate
  /** In the order of `classes`. */
  byClass: Rates[]
}

/** Each true post-apnea sound is an event, which one alarm close to it can hit. */
export interface EventScore {
  hits: number
  misses: number
  falseAlarms: number
  sensitivity: Estimate | null
  precision: Estimate | null
}

/** One tested example. A cell of the confusion table is those with its `class` and `predicted`. */
export interface Outcome {
  id: string
  patient: string
  night: string | null
  class: string
  predicted: string
  /** In the order of `classes`. */
  probabilities: number[]
  /** An index into `folds`. */
  fold: number
}

export interface FoldSummary {
  testedPatients: string[]
  trainedCount: number
  testedCount: number
}

export interface Scores {
  classes: string[]
  /** `confusion[true][predicted]`, in the order of `classes`. */
  confusion: number[][]
  accuracy: Estimate
  /** The mean sensitivity of the classes that were tested. */
  balancedAccuracy: number
  byClass: ClassScore[]
  byPatient: PatientScore[]
}

export interface Evaluation extends Scores {
  scheme: Scheme
  /** A tested patient was also trained on, so the figures say nothing of a new patient. */
  seenPatient: boolean
  settings: TrainingSettings
  folds: FoldSummary[]
  outcomes: Outcome[]
  /** Null where no night has a post-apnea sound or an alarm. */
  postApneaEvents: EventScore | null
  /** Such as a fold that had too little to learn from. */
  warnings: string[]
}
