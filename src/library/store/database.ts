import Sqlite from 'better-sqlite3'
import { existsSync, mkdirSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { UserError } from '../../core/errors'
import { FileError, blame } from '../files/file-errors'
import { MIGRATIONS } from './migrations'

export type Database = Sqlite.Database

/** "Strt", which tells a library from any other SQLite file. */
const APPLICATION_ID = 0x53747274

const BUSY_TIMEOUT_MS = 30_000

/** The prebuilt binary would end an older runtime with a segmentation fault, and no message. */
function checkRuntime(): void {
  if (Number(process.versions.napi) >= 10) return
  const folder = dirname(createRequire(import.meta.url).resolve('better-sqlite3/package.json'))
  if (existsSync(join(folder, 'build', 'Release', 'better_sqlite3.node'))) return
  throw new UserError(
    `SQLite is not compiled for Node.js ${process.versions.node}. Run \`npm run build\` in Stertor’s folder, or use Node.js 22.14 or newer.`,
  )
}

function versionOf(db: Database): number {
  return db.pragma('user_version', { simple: true }) as number
}

function checkReadable(db: Database, latest: number): void {
  const isNew = db.prepare('SELECT count(*) FROM sqlite_schema').pluck().get() === 0
  if (!isNew && db.pragma('application_id', { simple: true }) !== APPLICATION_ID) {
    throw new FileError(
      db.name,
      'it is another program’s database. Choose another folder for the library.',
    )
  }
  if (versionOf(db) > latest) {
    throw new FileError(
      db.name,
      'it was written by a newer Stertor, and was left as it is. Update Stertor.',
    )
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
      db.prepare('VACUUM INTO ?').run(join(folder, `version-${version}-${Date.now()}.sqlite`))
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
  checkRuntime()
  let db: Database | undefined
  try {
    db = new Sqlite(path, { timeout: BUSY_TIMEOUT_MS })
    db.transaction(checkReadable)(db, migrations.length)
    // With FULL, a commit returns only once it would survive a power cut.
    for (const pragma of ['journal_mode = WAL', 'synchronous = FULL', 'fullfsync = ON'])
      db.pragma(pragma)
    migrate(db, migrations)
    return db
  } catch (error) {
    db?.close()
    throw blame(path, error)
  }
}
