import { resolve } from 'node:path'
import type { Restored } from '../../core/model/upkeep'
import { FileError, ifPossible } from '../files/file-errors'
import { namesIn } from '../files/file-source'
import { checkRoom } from '../files/room'
import { checkpoint, type Job } from '../job'
import { SEVERITY_MODEL_FILE } from '../severity/model-file'
import { DATABASE_FILE, isBackup, libraryExists } from '../store/library'
import { isLockFile } from '../store/locks'
import { backupOf, damageInBackup, readManifest, type BackupFile } from './backup-manifest'
import { copyFile, syncFoldersOf } from './copy-file'
import { byteCounter } from './count-bytes'
import { noteFullBackup } from './last-backup'
import { DATABASE_FILES, moveAll, newAsideFolder, withStage } from './set-aside'

const CONTENTS = ['studies', 'sets', SEVERITY_MODEL_FILE]

export interface RestoreOptions {
  /** Sets aside a library that is there. */
  replace?: boolean
  /** Takes a night's or a set's file as it is, though it has come to harm in the backup. */
  despiteDamage?: boolean
}

function checkTarget(folder: string, { replace }: RestoreOptions): void {
  if (isBackup(folder)) throw new FileError(folder, 'it is a backup. Restore into another folder.')
  if (libraryExists(folder)) {
    if (replace) return
    throw new FileError(
      folder,
      'there is a library here already, and it was left as it is. Restore into a new folder.',
    )
  }
  // A restore that was killed leaves its scratch folder and its lock.
  if (namesIn(folder).some((name) => name !== 'scratch' && !isLockFile(name)))
    throw new FileError(folder, 'this folder is not empty. Choose a new or an empty one.')
}

/** Every file is copied and checked before the library's folder changes. */
export async function restoreBackup(
  from: string,
  to: string,
  options: RestoreOptions,
  job: Job,
): Promise<Restored> {
  const [source, folder] = [resolve(from), resolve(to)]
  const manifest = readManifest(source)
  const backup = backupOf(source, manifest)
  checkTarget(folder, options)
  return withStage(folder, 'alone', async (stage) => {
    checkRoom(folder, backup.bytes, 'This backup')
    const onBlock = byteCounter('Copying the backup', backup.bytes, job)
    const damage = [...backup.damage]
    const copies: BackupFile[] = []
    for (const file of manifest.files) {
      const copy = await copyFile(file.name, source, stage, job, onBlock)
      if (copy) copies.push(copy)
      for (const found of damageInBackup(source, file, copy?.sha256 ?? null)) {
        const isDatabase = file.name === DATABASE_FILE
        const otherwise = isDatabase
          ? ''
          : ' "stertor restore --despite-damage" restores all the rest.'
        if (isDatabase || !options.despiteDamage)
          throw new FileError(found.path, `${found.why} Nothing was restored.${otherwise}`)
        damage.push(found)
      }
    }
    syncFoldersOf(stage, copies)
    await checkpoint(job)

    const setAside = libraryExists(folder) ? newAsideFolder(folder) : null
    if (setAside) moveAll([...DATABASE_FILES, ...CONTENTS, 'backups', 'queue'], folder, setAside)
    moveAll([...CONTENTS, DATABASE_FILE], stage, folder)
    ifPossible(() => noteFullBackup(folder, backup))
    return { folder, backup: { ...backup, damage }, setAside }
  })
}
