import { existsSync, realpathSync, rmSync, rmdirSync, writeFileSync } from 'node:fs'
import { dirname, join, resolve, sep } from 'node:path'
import type { Backup, Damage } from '../../core/model/upkeep'
import { FileError, blaming, ifPossible } from '../files/file-errors'
import { namesIn } from '../files/file-source'
import { checkRoom } from '../files/room'
import { makePrivateFolder } from '../files/write-file'
import { checkpoint, partOf, type Job } from '../job'
import { openSqlite } from '../runtime/sqlite'
import { readSummaries } from '../sets/set-rows'
import { SEVERITY_MODEL_FILE } from '../severity/model-file'
import { MISSING, checksumPath, readThrough } from '../store/checksums'
import { copyDatabase } from '../store/copy-database'
import { BACKUP_MANIFEST, BACKUP_UNFINISHED, DATABASE_FILE } from '../store/library'
import { libraryGone, type Library } from '../store/library'
import { backupOf, writeManifest, type BackupFile, type BackupManifest } from './backup-manifest'
import { damagedSeverityModel } from './check-library'
import { copyFile, syncFoldersOf } from './copy-file'
import { byteCounter, bytesIn } from './count-bytes'
import { noteFullBackup } from './last-backup'
import { damageTo, storedFiles, type StoredFile } from './stored-files'

const DATABASE_SHARE = 0.05

type Snapshot = Pick<BackupManifest, 'madeMs' | 'studies' | 'sets' | 'models'> & {
  stored: StoredFile[]
}

/** Only what a backup writes, whatever else has been put into its folder. */
function clearBackup(folder: string): void {
  const isOwn = /^(studies$|sets$|library\.sqlite|severity-model\.json$|stertor-backup\.json)/
  for (const name of namesIn(folder).filter((name) => isOwn.test(name)))
    rmSync(join(folder, name), { recursive: true, force: true })
}

/** A finished backup is never written over: it may be the only good one. */
function claimFolder(library: Library, folder: string): void {
  const names = namesIn(folder)
  if (`${realpathSync(folder)}${sep}`.startsWith(realpathSync(library.folder) + sep))
    throw new FileError(folder, 'it is inside the library. Choose a folder on another drive.')
  if (names.includes(BACKUP_MANIFEST))
    throw new FileError(folder, 'it holds a backup already. Choose a new or an empty folder.')
  if (names.includes(BACKUP_UNFINISHED)) return clearBackup(folder)
  if (names.length > 0)
    throw new FileError(folder, 'this folder is not empty. Choose a new or an empty one.')
  blaming(folder, () => writeFileSync(join(folder, BACKUP_UNFINISHED), ''))
}

function takeSnapshot(library: Library, folder: string): Snapshot {
  const [path, madeMs] = [join(folder, DATABASE_FILE), Date.now()]
  copyDatabase(library.db, path)
  const db = openSqlite(path, { readonly: true })
  const rowsIn = (table: string): number =>
    db.prepare(`SELECT count(*) FROM ${table}`).pluck().get() as number
  try {
    const sets = readSummaries(db).length
    const stored = storedFiles(db)
    return { madeMs, studies: rowsIn('studies'), sets, models: rowsIn('models'), stored }
  } finally {
    db.close()
  }
}

/** A stored file never changes, so all that can befall it after the snapshot is its removal. */
async function copyLibrary(library: Library, folder: string, job: Job): Promise<BackupManifest> {
  const pathOf = (name: string): string => join(library.folder, name)
  job.report('Copying the database', 0)
  await checkpoint(job)
  let snapshot = takeSnapshot(library, folder)
  const bytes = bytesIn(snapshot.stored.map(({ name }) => pathOf(name)))
  checkRoom(folder, bytes, 'The library’s sound')
  const onBlock = byteCounter('Copying the files', bytes, partOf(job, DATABASE_SHARE, 1))
  const copies = new Map<string, BackupFile | null>()
  const copy = async (name: string): Promise<void> =>
    void copies.set(name, await copyFile(name, library.folder, folder, job, onBlock))

  for (;;) {
    const fresh = snapshot.stored.map(({ name }) => name).filter((name) => !copies.has(name))
    for (const name of fresh) {
      await copy(name)
      await copy(checksumPath(name))
    }
    if (fresh.every((name) => copies.get(name))) break
    // A night or a set that has gone meanwhile is not in the next snapshot. Damage still is.
    snapshot = takeSnapshot(library, folder)
  }
  await copy(SEVERITY_MODEL_FILE)
  if (!library.isInPlace) throw libraryGone(library.folder)

  const { stored, ...counts } = snapshot
  const damage: Damage[] = damagedSeverityModel(library)
  for (const file of stored) {
    const checksum = copies.get(file.name)?.sha256
    const flaw = checksum ? await file.flaw(join(folder, file.name), checksum, job) : MISSING
    if (flaw !== null) damage.push(damageTo(file, pathOf(file.name), flaw))
  }
  const wanted = new Set([
    SEVERITY_MODEL_FILE,
    ...stored.flatMap(({ name }) => [name, checksumPath(name)]),
  ])
  for (const name of copies.keys()) if (!wanted.has(name)) removeCopy(join(folder, name))

  const path = join(folder, DATABASE_FILE)
  const database = {
    name: DATABASE_FILE,
    bytes: bytesIn([path]),
    sha256: await readThrough(path, job),
  }
  const files = [database, ...[...wanted].flatMap((name) => copies.get(name) ?? [])]
  syncFoldersOf(folder, files)
  return { ...counts, damage, files }
}

function removeIfEmpty(folder: string): void {
  if (existsSync(folder) && namesIn(folder).length === 0) rmdirSync(folder)
}

function removeCopy(path: string): void {
  rmSync(path, { force: true })
  removeIfEmpty(dirname(path))
}

/** Copies one state of the library, while others work on. Damage to a file is told, and stops nothing. */
export async function backUp(library: Library, path: string, job: Job): Promise<Backup> {
  const folder = resolve(path)
  const isNew = makePrivateFolder(folder)
  const unfinished = join(folder, BACKUP_UNFINISHED)
  let isClaimed = false
  try {
    claimFolder(library, folder)
    isClaimed = true
    const manifest = await copyLibrary(library, folder, job)
    writeManifest(folder, manifest)
    rmSync(unfinished)
    const backup = backupOf(folder, manifest)
    ifPossible(() => noteFullBackup(library.folder, backup))
    return backup
  } catch (error) {
    ifPossible(() => {
      if (isClaimed) {
        clearBackup(folder)
        rmSync(unfinished, { force: true })
      }
      if (isNew) removeIfEmpty(folder)
    })
    throw error
  }
}
