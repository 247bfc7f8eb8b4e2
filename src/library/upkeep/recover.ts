// From a damaged database back to its last good backup. All is done on copies, until the last step.
import { copyFileSync, existsSync, mkdirSync, rmSync } from 'node:fs'
import { join, resolve } from 'node:path'
import type { DatabaseBackup, Recovered, Recovery } from '../../core/model/upkeep'
import { FileError, blame, blaming } from '../files/file-errors'
import { namesIn } from '../files/file-source'
import { checkRoom } from '../files/room'
import { isSampleFile } from '../files/write-file'
import { checkpoint, partOf, type Job } from '../job'
import { openSqlite } from '../runtime/sqlite'
import { checkVersion, openDatabase, type Database } from '../store/database'
import { DATABASE_FILE, isBackup, libraryExists } from '../store/library'
import { studyIdSchema } from '../store/schemas'
import { checkDatabase, isDamagedDatabase } from './check-library'
import { bytesIn } from './count-bytes'
import { backupsFolder, listDatabaseBackups } from './database-backups'
import { rescueWork } from './rescue'
import { DATABASE_FILES, moveAll, newAsideFolder, withStage } from './set-aside'
import { storedFiles } from './stored-files'

const COPIED_SHARE = 0.5

function copyInto(source: string, target: string): void {
  if (existsSync(source)) blaming(source, () => copyFileSync(source, target))
}

/** Null where there is nothing to read. Throws unless it is damaged. */
function openDamaged(folder: string, stage: string): Database | null {
  const [original, path] = [join(folder, DATABASE_FILE), join(stage, 'damaged')]
  if (bytesIn([original]) === 0) return null
  for (const ending of ['', '-wal']) copyInto(original + ending, path + ending)
  const db = openSqlite(path)
  try {
    blaming(path, () => checkVersion(db))
    checkDatabase(db)
  } catch (error) {
    // Else SQLite reads nothing of a file that is shorter than its header says.
    if (isDamagedDatabase(error)) return db.unsafeMode().exec('PRAGMA writable_schema = ON')
    db.close()
    throw error instanceof FileError ? new FileError(original, error.why) : error
  }
  db.close()
  throw new FileError(original, 'it is not damaged, and was left as it is.')
}

function openIfGood(path: string): Database | null {
  let db: Database | undefined
  try {
    db = openDatabase(path)
    checkDatabase(db)
    return db
  } catch (error) {
    db?.close()
    if (isDamagedDatabase(error)) return null
    throw error
  }
}

/** Where no backup is good, an empty database, which may still take what is rescued. */
function openLastGood(folder: string, stage: string): [Database, DatabaseBackup | null] {
  const path = join(stage, DATABASE_FILE)
  for (const backup of listDatabaseBackups(folder).filter(({ bytes }) => bytes > 0)) {
    copyInto(join(backupsFolder(folder), backup.name), path)
    const db = openIfGood(path)
    if (db) return [db, backup]
    for (const name of DATABASE_FILES) rmSync(join(stage, name), { force: true })
  }
  return [openDatabase(path), null]
}

interface Staged {
  recovery: Recovery
  /** Folders and files that the new database does not know. */
  strangers: string[]
}

async function stageRecovery(folder: string, stage: string, job: Job): Promise<Staged> {
  const largest = Math.max(
    bytesIn(DATABASE_FILES.map((name) => join(folder, name))),
    ...listDatabaseBackups(folder).map(({ bytes }) => bytes),
  )
  checkRoom(folder, 2 * largest, 'Going back to a backup')
  job.report('Looking for a good backup', 0)
  await checkpoint(job)
  const damaged = openDamaged(folder, stage)
  let db: Database | undefined
  try {
    const [opened, backup] = openLastGood(folder, stage)
    db = opened
    const ids = namesIn(join(folder, 'studies')).filter((id) => studyIdSchema.safeParse(id).success)
    const work = await rescueWork(db, damaged, ids, partOf(job, COPIED_SHARE, 1))
    if (!backup && work.rescued.studies === 0) {
      throw new FileError(
        folder,
        'it has no good backup of its database, and nothing could be rescued. Restore a full backup.',
      )
    }
    const used = new Set(storedFiles(db).map(({ name }) => name))
    const ofSets = namesIn(join(folder, 'sets'))
      .filter(isSampleFile)
      .map((name) => `sets/${name}`)
    // Only the database itself moves in, so its log must be empty.
    db.pragma('journal_mode = DELETE')
    return {
      recovery: { backup, ...work },
      strangers: [
        ...work.unknownStudies.map((id) => `studies/${id}`),
        ...ofSets.filter((name) => !used.has(name)),
      ],
    }
  } catch (error) {
    throw blame(folder, error)
  } finally {
    db?.close()
    damaged?.close()
  }
}

function recoverable(path: string): string {
  if (libraryExists(path) && !isBackup(path)) return resolve(path)
  throw new FileError(path, 'there is no library here. Check the folder.')
}

/** What `recoverLibrary` would bring back, and what not. It changes nothing. */
export async function planRecovery(path: string, job: Job): Promise<Recovery> {
  const folder = recoverable(path)
  return (await withStage(folder, 'shared', (stage) => stageRecovery(folder, stage, job))).recovery
}

export async function recoverLibrary(path: string, job: Job): Promise<Recovered> {
  const folder = recoverable(path)
  return withStage(folder, 'alone', async (stage) => {
    const { recovery, strangers } = await stageRecovery(folder, stage, job)
    await checkpoint(job)
    const setAside = newAsideFolder(folder)
    blaming(setAside, () => mkdirSync(setAside, { recursive: true }))
    moveAll(DATABASE_FILES, folder, setAside)
    moveAll([DATABASE_FILE], stage, folder)
    moveAll(strangers, folder, setAside)
    return { ...recovery, setAside }
  })
}
