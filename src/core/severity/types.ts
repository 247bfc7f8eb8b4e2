import type { Ahi } from '../analysis/indices'
import type { Severity } from './classes'

/** The rows and columns of the transition table. A pause is a long silence between two sounds. */
export const ENERGY_LEVELS = ['silence', 'sound', 'loud sound', 'pause'] as const

/** The silence that counts as a pause: as scorers count an apnea, and as the paper does. */
export const PAUSE_SECONDS = [10, 20] as const
export type PauseSeconds = (typeof PAUSE_SECONDS)[number]

/** How strongly the power in each band rises and falls at each rate, over the night. */
export interface CyclicSpectrum {
  /** The centre of each band, evenly spaced. */
  frequenciesHz: number[]
  /** Evenly spaced. Apneas recur under 0.05 Hz, and breaths near 0.25 Hz. */
  cyclicHz: number[]
  /** As a share of the sound's power, at `band * cyclicHz.length + line`. */
  magnitudes: Float32Array
  /** Otsu's threshold. The model reads smaller magnitudes as zero. */
  threshold: number
}

export interface SeverityFeatures {
  /** The whole night stands in where there is no hypnogram, or no sure sync. */
  scope: 'N2 and N3' | 'whole night'
  /** One sentence for a doctor: which sound was used, and why. */
  scopeNote: string
  /** How much sound was used. */
  seconds: number
  /** `[from][to]`, in the order of `ENERGY_LEVELS`. All 16 add up to 1. */
  transitions: number[][]
  /** The same with the paper's pause of 20 s, in place of 10 s. */
  publishedTransitions: number[][]
  cyclic: CyclicSpectrum
}

/** A night too poor to judge has a reason and no features. */
export type NightFeatures =
  { features: SeverityFeatures; reason: null } | { features: null; reason: string }

/** One model never learns from both. */
export type NightKind = 'real' | 'synthetic'

export interface CohortNight {
  study: string
  patient: string
  synthetic: boolean
  ahi: Ahi | null
  /** By the scorer's AHI. */
  severity: Severity | null
  /** Why it cannot be trained on. Null where it can. */
  reason: string | null
}

export interface SeverityCohort {
  kind: NightKind
  /** Every night in the library. */
  nights: CohortNight[]
  /** How many patients of each class can be trained on, and how many each class needs. */
  patients: Record<Severity, number>
  patientsNeeded: number
  /** Why training would be refused, with how many nights are missing. Null where it can start. */
  refusal: string | null
}

export interface TrainingOptions {
  /** By default real, unless the library has only synthetic nights. */
  kind?: NightKind
  /** Also evaluates in the paper's own, optimistic way. */
  paper?: boolean
  /** 10 by default. */
  pauseSeconds?: PauseSeconds
  /** Deals the folds and starts the factorisation. */
  seed?: number
}

/** A share of nights, with Wilson's 95% interval. */
export interface Share {
  count: number
  of: number
  value: number
  interval: [number, number]
}

export interface SeverityScores {
  /** `[true][estimated]`, in the order of `SEVERITIES`. */
  confusion: number[][]
  /** Over the four classes. */
  accuracy: Share
  /** An AHI of 5 or more, against less. */
  screen: { sensitivity: Share; specificity: Share; accuracy: Share }
}

export interface EvaluatedNight {
  study: string
  patient: string
  ahi: number
  severity: Severity
  scope: SeverityFeatures['scope']
  /** By a model that was fitted without this patient. */
  heldOut: Severity
  apneasPerHour: number
}

/** How one chosen feature differs between the classes. Choosing it makes its p-values too small. */
export interface FeatureTest {
  name: string
  means: Record<Severity, number>
  anova: { f: number; p: number }
  /** Tukey's test. `difference` is the second class's mean less the first's. */
  pairs: { classes: [Severity, Severity]; difference: number; p: number }[]
}

export interface SeverityEvaluation {
  scheme: 'leave one patient out' | 'ten folds by patient'
  /** Every fitted step is repeated without the tested patients. This is the model's accuracy. */
  nested: SeverityScores
  /** Optimistic: the basis and the features are chosen on all nights. Null unless asked for. */
  optimistic: SeverityScores | null
  /** Acoustic apneas per hour, read as if they were the AHI. */
  baseline: SeverityScores
  /** The same index with its class borders learnt, in the same folds as `nested`. */
  fittedBaseline: SeverityScores
  /** The accuracy of always naming the largest class. */
  chance: number
  nights: EvaluatedNight[]
}

/** The library's trained model, without its weights. */
export interface SeverityModel {
  /** Short, and from its content. */
  id: string
  /** UTC. */
  trainedMs: number
  kind: NightKind
  seed: number
  pauseSeconds: PauseSeconds
  /** In the order in which they were chosen. */
  features: FeatureTest[]
  evaluation: SeverityEvaluation
  /** The library's other nights at the time. */
  leftOut: { study: string; patient: string; reason: string }[]
  warnings: string[]
}

export interface SeverityEstimate {
  /** Null where there is a `reason`. */
  severity: Severity | null
  reason: string | null
  /** Then `severity` comes from the fold that left the patient out, and not from the final model. */
  patientInTraining: boolean
  /** Sentences to show beside the class: which sound was used, and what limits the estimate. */
  notes: string[]
  model: Pick<SeverityModel, 'id' | 'trainedMs' | 'kind'> & {
    nights: number
    patients: number
    scheme: SeverityEvaluation['scheme']
    /** From the nested evaluation. */
    scores: SeverityScores
  }
}
