import { renameSync, rmSync } from 'node:fs'
import { dirname } from 'node:path'
import { DAMAGED_DATABASE } from '../../core/model/upkeep'
import { FileError, blame, blaming, codeOf } from '../files/file-errors'
import { checkRoom } from '../files/room'
import { partialPath, syncFolder } from '../files/write-file'
import { openSqlite } from '../runtime/sqlite'
import type { Database } from './database'

const SIGNS_OF_DAMAGE = ['SQLITE_CORRUPT', 'SQLITE_NOTADB', 'SQLITE_CONSTRAINT']

function bytesInUse(db: Database): number {
  const number = (name: string): number => db.pragma(name, { simple: true }) as number
  return (number('page_count') - number('freelist_count')) * number('page_size')
}

function isSound(path: string): boolean {
  const copy = openSqlite(path)
  try {
    return copy.pragma('quick_check(1)', { simple: true }) === 'ok'
  } finally {
    copy.close()
  }
}

function vacuumInto(db: Database, partial: string, path: string): void {
  try {
    db.prepare('VACUUM INTO ?').run(partial)
    if (isSound(partial)) return
  } catch (error) {
    if (!SIGNS_OF_DAMAGE.includes(codeOf(error))) throw blame(path, error)
  }
  throw new FileError(db.name, DAMAGED_DATABASE)
}

/** One state of the database, without deleted rows' bytes. Others write on meanwhile. */
export function copyDatabase(db: Database, path: string): void {
  const bytes = blaming(db.name, () => bytesInUse(db))
  checkRoom(dirname(path), bytes, 'A copy of the database')
  const partial = partialPath(path)
  try {
    rmSync(partial, { force: true })
    vacuumInto(db, partial, path)
    blaming(path, () => renameSync(partial, path))
    syncFolder(dirname(path))
  } finally {
    rmSync(partial, { force: true })
  }
}
