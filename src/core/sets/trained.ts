// Models as a library keeps them: beside their sets, their evaluations and their proposals.
import type { Evaluation, Outcome } from '../models/evaluation'
import type { Projection } from '../models/explore'
import type { ModelSummary } from '../models/model'
import type { Interval } from '../time/interval'
import type { Member, MemberPlace, SetName } from './set'

export interface ModelName {
  /** From its content, so the same model has the same id in every library. */
  id: string
  name: string
}

export type EvaluationSummary = Pick<
  Evaluation,
  'scheme' | 'seenPatient' | 'accuracy' | 'balancedAccuracy' | 'postApneaEvents'
>

export interface LibraryModel extends ModelName {
  addedMs: number
  summary: ModelSummary
  /** Null where the library has no set with the model's hash. */
  set: SetName | null
  /** In the order in which they were run. */
  evaluations: EvaluationSummary[]
  /** Why training gave no evaluation, such as how many patients are needed. */
  notEvaluated: string | null
}

/** `id` is the member's. */
export interface MemberOutcome
  extends Omit<Outcome, 'id' | 'night'>, Pick<Member, 'id' | 'place'> {}

export interface SetEvaluation extends Omit<Evaluation, 'outcomes'> {
  outcomes: MemberOutcome[]
}

export interface ProjectedMember extends Pick<Member, 'id' | 'class' | 'patient' | 'place'> {
  components: number[]
  cluster: number
}

export interface SetProjection extends Omit<Projection, 'points'> {
  points: ProjectedMember[]
}

/** Its bounds are those that the model heard. */
export interface EpisodePrediction extends Interval {
  episodeId: string
  class: string
  /** In the order of `classes`. */
  probabilities: number[]
}

export interface ModelProposals {
  model: ModelName
  classes: string[]
  /** Whether the model was trained on this patient. Null where the library cannot tell. */
  seenPatient: boolean | null
  episodes: EpisodePrediction[]
}

export interface ModelApplied {
  episodes: number
  warnings: string[]
}

export interface SimilarMember extends Pick<Member, 'class' | 'patient'> {
  setId: string
  memberId: number
  place: MemberPlace | null
  seconds: number
  distance: number
}

/** What still holds a patient's sound, or was trained on it. */
export interface Dependants {
  sets: SetName[]
  models: ModelName[]
}
