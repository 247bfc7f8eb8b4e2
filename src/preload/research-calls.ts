// The bridge's calls on sets, models, reports and severity. Types only.
import type { EvaluationPlan, Scheme } from '../core/models/evaluation'
import type { ExploreOptions } from '../core/models/explore'
import type { TrainingSettings } from '../core/models/settings'
import type { CohortRow } from '../core/report/cohort'
import type { Report } from '../core/report/report'
import type { SetChoices, SetCount, SetQuery } from '../core/sets/query'
import type { SetComparison, SetExported, SetExportOptions, SetSummary } from '../core/sets/set'
import type {
  LibraryModel,
  ModelApplied,
  ModelProposals,
  SetEvaluation,
  SetProjection,
  SimilarMember,
} from '../core/sets/trained'
import type {
  NightFeatures,
  SeverityCohort,
  SeverityModel,
  TrainingOptions,
} from '../core/severity/types'
import type { Interval } from '../core/time/interval'

export interface ResearchQueries {
  setChoices(): SetChoices
  /** Null where it would not be quick. */
  countSet(query: SetQuery): SetCount | null
  listSets(): SetSummary[]
  readMemberSound(id: string, memberId: number): Float32Array
  listModels(): LibraryModel[]
  readEvaluation(id: string, scheme: Scheme): SetEvaluation
  removeModel(id: string): void
  readModelProposals(studyId: string): ModelProposals | null
  removeModelProposals(studyId: string): boolean
  similarSounds(studyId: string, bounds: Interval): SimilarMember[]
  readSeverityModel(): SeverityModel | null
}

export interface ResearchJobs {
  /** Leaves each night's counts behind, after which `countSet` is quick. */
  countSetAnew(query: SetQuery): SetCount
  freezeSet(name: string, query: SetQuery): SetSummary
  importSet(name: string, path: string): SetSummary
  exportSet(path: string, id: string, options: SetExportOptions): SetExported
  removeSet(id: string, despiteModels: boolean): void
  compareSets(beforeId: string, afterId: string): SetComparison
  exploreSet(id: string, options: ExploreOptions): SetProjection
  trainModel(setId: string, settings: TrainingSettings, name: string | undefined): LibraryModel
  runExperiment(id: string, plan: EvaluationPlan): SetEvaluation
  applyModel(id: string, studyId: string): ModelApplied
  importModel(path: string): LibraryModel
  exportModel(path: string, id: string): void
  readReport(studyId: string): Report
  readCohort(): CohortRow[]
  exportCohort(path: string): void
  severityCohort(): SeverityCohort
  severityFeatures(studyId: string): NightFeatures
  trainSeverity(options: TrainingOptions): SeverityModel
}
