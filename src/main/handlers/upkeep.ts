import type { Job } from '../../library/job'
import type { Library } from '../../library/store/library'
import { backUp } from '../../library/upkeep/back-up'
import { backupOf, readManifest } from '../../library/upkeep/backup-manifest'
import { checkLibrary } from '../../library/upkeep/check-library'
import { backUpDatabase, listDatabaseBackups } from '../../library/upkeep/database-backups'
import { lastFullBackup } from '../../library/upkeep/last-backup'
import { readPulse } from '../../library/upkeep/pulse'
import { planRecovery, recoverLibrary } from '../../library/upkeep/recover'
import { restoreBackup } from '../../library/upkeep/restore'
import type { UpkeepJobs, UpkeepQueries } from '../../preload/bridge'
import { heldEdits } from '../held-edits'
import type { Handlers } from './common'

type Place = Pick<Library, 'folder'>

/** These must answer where the library cannot be opened, and so get its folder alone. */
export const FOLDER_CALLS: readonly string[] = [
  'readHeldEdits',
  'checkLibrary',
  'readBackup',
  'exportRestored',
  'restoreInPlace',
  'planRecovery',
  'recoverLibrary',
] satisfies (keyof (UpkeepQueries & UpkeepJobs))[]

export function upkeepHandlers(job: Job): Handlers<UpkeepQueries & UpkeepJobs> {
  return {
    readPulse,
    listBackups: ({ folder }) => ({
      database: listDatabaseBackups(folder),
      full: lastFullBackup(folder),
    }),
    backUpDatabase: (library) => backUpDatabase(library),
    exportBackup: (library, path) => backUp(library, path, job),
    readHeldEdits: heldEdits,
    checkLibrary: ({ folder }: Place) => checkLibrary(folder, job),
    readBackup: (_: Place, from) => backupOf(from, readManifest(from)),
    exportRestored: (_: Place, path, from) => restoreBackup(from, path, {}, job),
    restoreInPlace: ({ folder }: Place, from) =>
      restoreBackup(from, folder, { replace: true }, job),
    planRecovery: ({ folder }: Place) => planRecovery(folder, job),
    recoverLibrary: ({ folder }: Place) => recoverLibrary(folder, job),
  }
}
