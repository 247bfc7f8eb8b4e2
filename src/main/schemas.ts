// The renderer is not trusted: every call's arguments must fit these.
import { isAbsolute } from 'node:path'
import { z } from 'zod'
import { AXES, EXPORT_FORMATS, type ExportFormat } from '../core/model/export'
import { CHANNEL_ROLES, EVENT_TYPES, STAGES } from '../core/model/psg'
import { BLINDNESS, THEMES } from '../core/model/settings'
import { MAX_TILE_LEVEL, MIN_TILE_LEVEL, SPECTROGRAM_COLUMNS } from '../core/model/tiles'
import { SCHEME_IDS } from '../core/models/evaluation'
import { trainingSettingsSchema } from '../core/models/settings'
import { setQuerySchema } from '../core/sets/schemas'
import type { Desktop, Jobs, Queries } from '../preload/bridge'
import {
  editSchema,
  labClassSchema,
  nameSchema,
  studyIdSchema,
  syncMapSchema,
} from '../library/store/schemas'

type Schemas<Group> = {
  [Name in keyof Group]: Group[Name] extends (...args: infer Args) => unknown
    ? z.ZodType<Args>
    : never
}

const MAX_SOUND_SECONDS = 600

const id = studyIdSchema
const text = z.string().max(1000)
const count = z.int().nonnegative()
const path = z.string().refine((value) => isAbsolute(value) && !value.includes('\0'))
const paths = z.array(path).max(20_000)
const range = z
  .object({ start: z.number(), end: z.number() })
  .refine(({ start, end }) => end > start)
const axis = z.enum(AXES)

const column = count.nullable()
const timeUnits = ['seconds', 'milliseconds', 'minutes'] as const
const names = z.record(text, z.enum([...EVENT_TYPES, ...STAGES]))
const layouts = z.record(
  z.string(),
  z.object({
    date: column,
    start: column,
    end: column,
    duration: column,
    label: column,
    stage: column,
    startUnit: z.enum([...timeUnits, 'epochs', 'clock']),
    durationUnit: z.enum(timeUnits),
  }),
)

const choices = z
  .object({
    names,
    layouts,
    dateOrder: z.enum(['day-first', 'month-first']),
    patient: nameSchema,
    audioTrack: z.int().positive(),
    roles: z.record(text, z.enum(CHANNEL_ROLES).nullable()),
    offset: z.number(),
  })
  .partial()

const flag = z.boolean()
const settings = z.object({
  names,
  layouts,
  rater: nameSchema.nullable(),
  blindness: z.enum(BLINDNESS),
  theme: z.enum(THEMES),
  labClasses: z.array(labClassSchema),
  tracks: z.array(
    z.object({
      key: text,
      shown: flag,
      height: z.number().positive(),
      gain: z.number().positive(),
    }),
  ),
  listening: z.object({
    autoplay: flag,
    context: flag,
    loop: flag,
    speed: z.number().min(0.5).max(2),
    levelled: flag,
    denoised: flag,
  }),
})

const setOrModel = z.string().regex(/^[\w-]{1,64}$/)
const scheme = z.enum(SCHEME_IDS)

export const QUERY_SCHEMAS: Schemas<Queries> = {
  listStudies: z.tuple([]),
  listRaters: z.tuple([]),
  openStudy: z.tuple([id, text, z.enum(BLINDNESS)]),
  saveEdits: z.tuple([id, z.array(editSchema)]),
  readTile: z.tuple([
    id,
    z.union([z.enum(['sound', 'loudness']), count]),
    z.object({ level: z.int().min(MIN_TILE_LEVEL).max(MAX_TILE_LEVEL), index: count }),
  ]),
  readSpectrogram: z.tuple([id, range, z.int().min(1).max(SPECTROGRAM_COLUMNS)]),
  readSound: z.tuple([
    id,
    range.refine(({ start, end }) => end - start <= MAX_SOUND_SECONDS),
    z.object({ levelAboveDb: z.number().nullable(), denoised: flag }),
  ]),
  readEnvelope: z.tuple([id]),
  readSyncOverlay: z.tuple([id, syncMapSchema, range, z.int().min(1).max(10_000)]),
  setManualSync: z.tuple([id, syncMapSchema.nullable()]),
  changePatient: z.tuple([id, nameSchema]),
  removeStudy: z.tuple([id]),
  missingVideos: z.tuple([id]),
  readSettings: z.tuple([]),
  writeSettings: z.tuple([settings.partial()]),
  setChoices: z.tuple([]),
  countSet: z.tuple([setQuerySchema]),
  listSets: z.tuple([]),
  removeSet: z.tuple([setOrModel, flag]),
  readMemberSound: z.tuple([setOrModel, count]),
  listModels: z.tuple([]),
  readEvaluation: z.tuple([setOrModel, scheme]),
  removeModel: z.tuple([setOrModel]),
  readModelProposals: z.tuple([id]),
  removeModelProposals: z.tuple([id]),
  similarSounds: z.tuple([id, range]),
  severityCohort: z.tuple([]),
  readSeverityModel: z.tuple([]),
}

export const JOB_SCHEMAS: Schemas<Jobs> = {
  planImport: z.tuple([paths]),
  previewNight: z.tuple([paths, choices, id.nullable()]),
  importNight: z.tuple([paths, choices]),
  importDemo: z.tuple([]),
  attachFiles: z.tuple([id, paths, choices]),
  keepChannel: z.tuple([id, count]),
  relocateVideos: z.tuple([id, path]),
  exportLabels: z.tuple([
    path,
    id,
    z.object({
      format: z.enum(Object.keys(EXPORT_FORMATS) as ExportFormat[]),
      axis,
      rater: nameSchema.optional(),
    }),
  ]),
  exportAudit: z.tuple([path, id]),
  exportBundle: z.tuple([path, id, flag]),
  mergeBundle: z.tuple([path]),
  countSetAnew: z.tuple([setQuerySchema]),
  freezeSet: z.tuple([text, setQuerySchema]),
  importSet: z.tuple([text, path]),
  exportSet: z.tuple([path, setOrModel, z.object({ withoutOther: flag })]),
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
  severityFeatures: z.tuple([id]),
  trainSeverity: z.tuple([z.object({ paper: flag })]),
  importLabels: z.tuple([id, path, z.object({ rater: nameSchema, axis })]),
}

export const DESKTOP_SCHEMAS: Schemas<Desktop> = {
  choosePaths: z.tuple([text, z.enum(['file', 'files', 'folder'])]),
  chooseSavePath: z.tuple([text, text]),
  setMenus: z.tuple([
    z.array(
      z.object({
        name: text,
        items: z.array(z.object({ action: text, name: text, keys: text.nullable() }).nullable()),
      }),
    ),
  ]),
  exportReport: z.tuple([path, z.string(), z.enum(['pdf', 'html'])]),
  cancelJob: z.tuple([count]),
}
