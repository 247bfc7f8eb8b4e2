import { z } from 'zod'
import type { UpkeepJobs, UpkeepQueries } from '../../preload/bridge'
import { id, path, type Schemas } from './common'

export const UPKEEP_QUERIES: Schemas<UpkeepQueries> = {
  readPulse: z.tuple([id.nullable()]),
  listBackups: z.tuple([]),
  readHeldEdits: z.tuple([]),
}

export const UPKEEP_JOBS: Schemas<UpkeepJobs> = {
  checkLibrary: z.tuple([]),
  backUpDatabase: z.tuple([]),
  readBackup: z.tuple([path]),
  exportBackup: z.tuple([path]),
  exportRestored: z.tuple([path, path]),
  restoreInPlace: z.tuple([path]),
  planRecovery: z.tuple([]),
  recoverLibrary: z.tuple([]),
}
