import type { StorageJobs, StorageQueries } from '../../preload/bridge'
import type { Schemas } from './common'

export const STORAGE_QUERIES: Schemas<StorageQueries> = {}

export const STORAGE_JOBS: Schemas<StorageJobs> = {}
