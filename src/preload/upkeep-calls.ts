// The bridge's calls on checks, backups and restores. Types only.
import type { Edit } from '../core/labels/edit'
import type {
  Backup,
  Checked,
  DatabaseBackup,
  Pulse,
  Recovered,
  Recovery,
  Restored,
} from '../core/model/upkeep'

export interface UpkeepQueries {
  readPulse(id: string | null): Pulse
  listBackups(): { database: DatabaseBackup[]; full: Backup | null }
  /** Those that could not be saved, for a page that has been loaded again. */
  readHeldEdits(): { studyId: string; edit: Edit }[]
}

export interface UpkeepJobs {
  checkLibrary(): Checked
  backUpDatabase(): void
  readBackup(from: string): Backup
  exportBackup(path: string): Backup
  /** Restores the backup in `from` into a new library at `path`. */
  exportRestored(path: string, from: string): Restored
  restoreInPlace(from: string): Restored
  planRecovery(): Recovery
  recoverLibrary(): Recovered
}
