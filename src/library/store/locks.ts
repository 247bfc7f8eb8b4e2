// Who has a library open. Each holds a lock on an empty file, which the system frees when the
// process dies. A process id would not do: it is used again, and means nothing in another container.
import { randomBytes } from 'node:crypto'
import { existsSync, readdirSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { FileError, blame, codeOf } from '../files/file-errors'
import { openSqlite } from '../runtime/sqlite'
import type { Database } from './database'

const PREFIX = 'library.sqlite-user-'
const ALONE = 'alone'

/** Node.js has no file locks, and SQLite has them on every system. */
function locked(path: string): Database {
  const db = openSqlite(path)
  try {
    db.pragma('journal_mode = MEMORY')
    return db.exec('BEGIN EXCLUSIVE')
  } catch (error) {
    db.close()
    throw error
  }
}

function isHeld(path: string, whileFree?: () => void): boolean {
  let db: Database | undefined
  try {
    db = openSqlite(path, { readonly: true, timeout: 0 })
    db.exec('BEGIN; SELECT 1 FROM sqlite_schema')
    // Windows removes no open file, and so none that its maker is about to lock.
    if (process.platform === 'win32') db.close()
    whileFree?.()
    return false
  } catch {
    // One that cannot be looked at may be another account's.
    return existsSync(path)
  } finally {
    db?.close()
  }
}

export function isLockFile(name: string): boolean {
  return name.startsWith(PREFIX)
}

export interface Users {
  live: string[]
  /** They ended without closing the library. */
  dead: string[]
}

export function usersOf(folder: string): Users {
  const users: Users = { live: [], dead: [] }
  for (const name of readdirSync(folder).filter(isLockFile))
    users[isHeld(join(folder, name)) ? 'live' : 'dead'].push(name.slice(PREFIX.length))
  return users
}

export function forgetUser(folder: string, user: string): void {
  const path = join(folder, PREFIX + user)
  isHeld(path, () => rmSync(path, { force: true }))
}

export class Lock {
  /** Starts with the process id. */
  readonly user: string
  private readonly path: string
  private readonly held: Database

  /** `alone` keeps every other process out, so that the database itself can be replaced. */
  constructor(folder: string, how: 'shared' | 'alone' = 'shared') {
    this.user = `${process.pid}-${randomBytes(4).toString('hex')}${how === 'alone' ? ALONE : ''}`
    this.path = join(folder, PREFIX + this.user)
    try {
      let held = locked(this.path)
      // Between its making and its locking, another process took it for a dead one's.
      while (!existsSync(this.path)) {
        held.close()
        held = locked(this.path)
      }
      this.held = held
    } catch (error) {
      if (codeOf(error) !== 'SQLITE_CANTOPEN') throw blame(folder, error)
      throw new FileError(
        folder,
        'Stertor cannot write in this folder. Check that you may, and that its drive is neither read-only nor full.',
        { cause: error },
      )
    }
    const others = usersOf(folder).live.filter((user) => user !== this.user)
    if (!others.some((user) => how === 'alone' || user.endsWith(ALONE))) return
    this.release()
    throw new FileError(
      folder,
      how === 'alone'
        ? 'another Stertor has this library open. Close it, then try again.'
        : 'this library is being restored. Try again when that is done.',
    )
  }

  release(): void {
    this.held.close()
    try {
      rmSync(this.path, { force: true })
    } catch {
      // Its drive has gone, or is read-only. The next opening removes it.
    }
  }
}
