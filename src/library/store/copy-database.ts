import { renameSync, rmSync } from 'node:fs'
import { dirname } from 'node:path'
import { DAMAGED_DATABASE } from '../../core/model/upkeep'
import { FileError, blame, blaming, codeOf } from '../files/file-errors'
import { checkRoom } from '../files/room'
import { partialPath, syncFolder } from '../files/write-file'
import type { Database } from './database'

function bytesInUse(db: Database): number {
  const number = (name: string): number => db.pragma(name, { simple: true }) as number
  return (number('page_count') - number('freelist_count')) * number('page_size')
}

function vacuumInto(db: Database, partial: string, path: string): void {
  try {
    db.prepare('VACUUM INTO ?').run(partial)
  } catch (error) {
    const isOfSource = ['SQLITE_CORRUPT', 'SQLITE_NOTADB'].includes(codeOf(error))
    if (codeOf(error) === 'SQLITE_CONSTRAINT')
      throw new FileError(db.name, DAMAGED_DATABASE, { cause: error })
    throw blame(isOfSource ? db.name : path, error)
  }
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
