import { z } from 'zod'
import { SCHEME_IDS } from '../../core/models/evaluation'
import { trainingSettingsSchema } from '../../core/models/settings'
import { setQuerySchema } from '../../core/sets/schemas'
import type { ResearchJobs, ResearchQueries } from '../../preload/bridge'
import { count, flag, id, path, range, text, type Schemas } from './common'

const setOrModel = z.string().regex(/^[\w-]{1,64}$/)
const scheme = z.enum(SCHEME_IDS)

export const RESEARCH_QUERIES: Schemas<ResearchQueries> = {
  setChoices: z.tuple([]),
  countSet: z.tuple([setQuerySchema]),
  listSets: z.tuple([]),
  readMemberSound: z.tuple([setOrModel, count]),
  listModels: z.tuple([]),
  readEvaluation: z.tuple([setOrModel, scheme]),
  removeModel: z.tuple([setOrModel]),
  readModelProposals: z.tuple([id]),
  removeModelProposals: z.tuple([id]),
  similarSounds: z.tuple([id, range]),
  readSeverityModel: z.tuple([]),
}

export const RESEARCH_JOBS: Schemas<ResearchJobs> = {
  countSetAnew: z.tuple([setQuerySchema]),
  freezeSet: z.tuple([text, setQuerySchema]),
  importSet: z.tuple([text, path]),
  exportSet: z.tuple([path, setOrModel, z.object({ withoutOther: flag })]),
  removeSet: z.tuple([setOrModel, flag]),
  compareSets: z.tuple([setOrModel, setOrModel]),
  exploreSet: z.tuple([setOrModel, trainingSettingsSchema.pick({ method: true, seed: true })]),
  trainModel: z.tuple([setOrModel, trainingSettingsSchema, z.union([text, z.undefined()])]),
  runExperiment: z.tuple([setOrModel, z.object({ scheme })]),
  applyModel: z.tuple([setOrModel, id]),
  importModel: z.tuple([path]),
  exportModel: z.tuple([path, setOrModel]),
  readReport: z.tuple([id]),
  readCohort: z.tuple([]),
  exportCohort: z.tuple([path]),
  severityCohort: z.tuple([]),
  severityFeatures: z.tuple([id]),
  trainSeverity: z.tuple([z.object({ paper: flag })]),
}
