import type { Pulse } from '../../core/model/upkeep'
import type { Library } from '../store/library'
import { isBackupDue } from './database-backups'

/** Cheap enough for a window to ask every other second. */
export function readPulse(library: Library, studyId: string | null): Pulse {
  const { db } = library
  return library.read(() => ({
    edits: db
      .prepare('SELECT count(*) FROM edits WHERE study_id = ?')
      .pluck()
      .get(studyId) as number,
    version: db.pragma('data_version', { simple: true }) as number,
    isBackupDue: isBackupDue(library),
  }))
}
