import { z } from 'zod'
import { AXES, EXPORT_FORMATS, type ExportFormat } from '../../core/model/export'
import { BLINDNESS, THEMES } from '../../core/model/settings'
import { MAX_TILE_LEVEL, MIN_TILE_LEVEL, SPECTROGRAM_COLUMNS } from '../../core/model/tiles'
import { editSchema, labClassSchema, nameSchema, syncMapSchema } from '../../library/store/schemas'
import type { NightJobs, NightQueries } from '../../preload/bridge'
import {
  choices,
  count,
  flag,
  id,
  layouts,
  names,
  path,
  paths,
  range,
  text,
  type Schemas,
} from './common'

const MAX_SOUND_SECONDS = 600

const axis = z.enum(AXES)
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

export const NIGHT_QUERIES: Schemas<NightQueries> = {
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
}

export const NIGHT_JOBS: Schemas<NightJobs> = {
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
  importLabels: z.tuple([id, path, z.object({ rater: nameSchema, axis })]),
}
