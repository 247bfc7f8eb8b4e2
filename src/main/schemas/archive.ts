import type { ArchiveJobs, ArchiveQueries } from '../../preload/bridge'
import type { Schemas } from './common'

export const ARCHIVE_QUERIES: Schemas<ArchiveQueries> = {}

export const ARCHIVE_JOBS: Schemas<ArchiveJobs> = {}
