export interface StorageQueries {}

export interface StorageJobs {}
