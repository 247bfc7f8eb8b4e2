import type Sqlite from 'better-sqlite3'
import { mkdirSync, statSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { FileError, blame } from '../files/file-errors'
import { openSqlite } from '../runtime/sqlite'
import { copyDatabase } from './copy-database'
import { MIGRATIONS } from './migrations'

export type Database = Sqlite.Database

/** "Strt", which tells a library from any other SQLite file. */
const APPLICATION_ID = 0x53747274

const BUSY_TIMEOUT_MS = 30_000
const KEPT_LOG_BYTES = 16 * 2 ** 20

function versionOf(db: Database): number {
  return db.pragma('user_version', { simple: true }) as number
}

export function checkVersion(db: Database, latest = MIGRATIONS.length): void {
  if (versionOf(db) <= latest) return
  throw new FileError(
    db.name,
    'it was written by a newer Stertor, and was left as it is. Update Stertor.',
  )
}

function checkReadable(db: Database, latest: number): void {
  const isNew = db.prepare('SELECT count(*) FROM sqlite_schema').pluck().get() === 0
  if (!isNew && db.pragma('application_id', { simple: true }) !== APPLICATION_ID) {
    throw new FileError(
      db.name,
      'it is another program’s database. Choose another folder for the library.',
    )
  }
  checkVersion(db, latest)
}

/** Closing a database folds in the log that a kill has left, and one that is refused must not change. */
function checkBeforeWriting(path: string, latest: number): void {
  if (!statSync(`${path}-wal`, { throwIfNoEntry: false })?.size) return
  const db = openSqlite(path, { readonly: true, timeout: BUSY_TIMEOUT_MS })
  try {
    db.transaction(checkReadable)(db, latest)
  } finally {
    db.close()
  }
}

function migrate(db: Database, migrations: readonly string[]): void {
  // SQLite alters a table by making it anew, and dropping the old one would cascade.
  db.pragma('foreign_keys = OFF')
  const isNew = versionOf(db) === 0
  for (let version = versionOf(db); version < migrations.length; version++) {
    if (!isNew) {
      const folder = join(dirname(db.name), 'backups')
      mkdirSync(folder, { recursive: true })
      copyDatabase(db, join(folder, `version-${version}-${Date.now()}.sqlite`))
    }
    db.transaction(() => {
      // The app and the command line may both have come this far.
      if (versionOf(db) !== version) return
      db.exec(migrations[version])
      if (db.prepare('PRAGMA foreign_key_check').get())
        throw new Error(`Migration ${version + 1} breaks a foreign key`)
      db.pragma(`application_id = ${APPLICATION_ID}`)
      db.pragma(`user_version = ${version + 1}`)
    }).immediate()
  }
  db.pragma('foreign_keys = ON')
}

export function openDatabase(path: string, migrations = MIGRATIONS): Database {
  let db: Database | undefined
  try {
    checkBeforeWriting(path, migrations.length)
    db = openSqlite(path, { timeout: BUSY_TIMEOUT_MS })
    db.transaction(checkReadable)(db, migrations.length)
    // With FULL, a commit returns only once it would survive a power cut.
    for (const pragma of ['journal_mode = WAL', 'synchronous = FULL', 'fullfsync = ON'])
      db.pragma(pragma)
    // The log grows while a backup reads, and would keep that size.
    db.pragma(`journal_size_limit = ${KEPT_LOG_BYTES}`)
    migrate(db, migrations)
    return db
  } catch (error) {
    db?.close()
    throw blame(path, error)
  }
}
