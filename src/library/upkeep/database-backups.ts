// Copies of the database alone, in the library's `backups` folder.
import { mkdirSync, rmSync, statSync } from 'node:fs'
import { join } from 'node:path'
import type { DatabaseBackup } from '../../core/model/upkeep'
import { blaming } from '../files/file-errors'
import { namesIn } from '../files/file-source'
import { copyDatabase } from '../store/copy-database'
import type { Library } from '../store/library'

const HOUR_MS = 3_600_000

/** The newest backup of each of so many latest hours, days and weeks that have one. */
const KEPT = [
  { count: 3, periodMs: HOUR_MS },
  { count: 5, periodMs: 24 * HOUR_MS },
  { count: 4, periodMs: 7 * 24 * HOUR_MS },
]

const AUTOMATIC = /^automatic-(\d{4})(\d\d)(\d\d)T(\d\d)(\d\d)(\d\d)Z\.sqlite$/
const MIGRATION = /^version-\d+-(\d+)\.sqlite$/

export function backupsFolder(folder: string): string {
  return join(folder, 'backups')
}

/** `20250114T224107Z`, which every file system takes. */
export function timeInName(utcMs: number): string {
  return new Date(utcMs).toISOString().replace(/[-:]|\.\d+/g, '')
}

function madeMsOf(name: string): number {
  return AUTOMATIC.test(name)
    ? Date.parse(name.replace(AUTOMATIC, '$1-$2-$3T$4:$5:$6Z'))
    : Number(MIGRATION.exec(name)?.[1])
}

/** The newest first. */
export function listDatabaseBackups(folder: string): DatabaseBackup[] {
  return namesIn(backupsFolder(folder))
    .flatMap((name): DatabaseBackup[] => {
      const madeMs = madeMsOf(name)
      const stats = statSync(join(backupsFolder(folder), name), { throwIfNoEntry: false })
      const occasion = AUTOMATIC.test(name) ? 'automatic' : 'migration'
      return stats && !Number.isNaN(madeMs) ? [{ name, madeMs, bytes: stats.size, occasion }] : []
    })
    .sort((a, b) => b.madeMs - a.madeMs)
}

/** Those from the future, by a clock that was wrong, must not crowd out the rest. */
function automaticBackups(folder: string, nowMs: number): DatabaseBackup[] {
  return listDatabaseBackups(folder).filter(
    ({ occasion, madeMs }) => occasion === 'automatic' && madeMs <= nowMs,
  )
}

function rotate(folder: string, nowMs: number): void {
  const backups = automaticBackups(folder, nowMs)
  const kept = KEPT.flatMap(({ count, periodMs }) => {
    const periods = backups.map(({ madeMs }) => Math.floor(madeMs / periodMs))
    return backups.filter((_, i) => periods[i] !== periods[i - 1]).slice(0, count)
  })
  for (const { name } of backups.filter((backup) => !kept.includes(backup)))
    rmSync(join(backupsFolder(folder), name), { force: true })
}

/** Changes when a night, an edit, a set or a model is added. Null for an empty library. It reads no table through. */
export function workStamp(library: Library): string | null {
  const lastRows = library.read(() =>
    ['studies', 'edits', 'sets', 'models'].map(
      (table) =>
        library.db.prepare(`SELECT max(rowid) FROM ${table}`).pluck().get() as number | null,
    ),
  )
  return lastRows.every((row) => row === null) ? null : lastRows.join()
}

/** An hour after the last, if anything has been written since. */
export function isBackupDue(library: Library, nowMs = Date.now()): boolean {
  const lastMs = automaticBackups(library.folder, nowMs).at(0)?.madeMs ?? -Infinity
  const isWritten = [library.db.name, `${library.db.name}-wal`]
    .map((path) => statSync(path, { throwIfNoEntry: false }))
    .some((stats) => stats && stats.size > 0 && stats.mtimeMs > lastMs)
  return nowMs - lastMs >= HOUR_MS && isWritten && workStamp(library) !== null
}

/** A damaged database gives no copy, and so never rotates a good one out. */
export function backUpDatabase(library: Library, nowMs = Date.now()): void {
  const folder = backupsFolder(library.folder)
  blaming(folder, () => mkdirSync(folder, { recursive: true }))
  copyDatabase(library.db, join(folder, `automatic-${timeInName(nowMs)}.sqlite`))
  rotate(library.folder, nowMs)
}
