import { z } from 'zod'
import { nightSchema, queuedNightSchema } from '../../library/archive/schemas'
import type { ArchiveJobs, ArchiveQueries } from '../../preload/bridge'
import { flag, id, path, paths, text, type Schemas } from './common'

const files = { paths: paths.min(1) }

export const ARCHIVE_QUERIES: Schemas<ArchiveQueries> = {
  viewQueue: z.tuple([]),
  defaultAtOnce: z.tuple([]),
  lockQueue: z.tuple([]),
  unlockQueue: z.tuple([]),
  markStopped: z.tuple([flag]),
  settleNight: z.tuple([
    text,
    z.union([z.object({ study: id, isNew: flag }), z.object({ why: z.string() })]),
  ]),
  retryFailed: z.tuple([text.nullable()]),
  clearQueue: z.tuple([]),
  exportFailures: z.tuple([path]),
}

export const ARCHIVE_JOBS: Schemas<ArchiveJobs> = {
  patientsOf: z.tuple([
    files.paths,
    z.array(files.paths),
    z.union([z.object({ by: z.literal('folder') }), z.object({ by: z.literal('list'), path })]),
  ]),
  addToQueue: z.tuple([paths, z.array(nightSchema.extend(files))]),
  importQueued: z.tuple([queuedNightSchema.extend(files)]),
}
