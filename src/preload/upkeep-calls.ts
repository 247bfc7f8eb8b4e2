export interface UpkeepQueries {}

export interface UpkeepJobs {}
