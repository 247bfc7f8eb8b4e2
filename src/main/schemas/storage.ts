import { z } from 'zod'
import type { StorageJobs, StorageQueries } from '../../preload/bridge'
import { flag, id, text, type Schemas } from './common'

export const STORAGE_QUERIES: Schemas<StorageQueries> = {
  isErasureUnfinished: z.tuple([]),
}

export const STORAGE_JOBS: Schemas<StorageJobs> = {
  readUsage: z.tuple([]),
  clearCaches: z.tuple([z.array(id)]),
  compactDatabase: z.tuple([]),
  tracePatient: z.tuple([text]),
  erasePatient: z.tuple([text, z.object({ withSets: flag, withBackups: flag })]),
}
