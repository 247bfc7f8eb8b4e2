import type { UpkeepJobs, UpkeepQueries } from '../../preload/bridge'
import type { Schemas } from './common'

export const UPKEEP_QUERIES: Schemas<UpkeepQueries> = {}

export const UPKEEP_JOBS: Schemas<UpkeepJobs> = {}
