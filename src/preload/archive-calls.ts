export interface ArchiveQueries {}

export interface ArchiveJobs {}
