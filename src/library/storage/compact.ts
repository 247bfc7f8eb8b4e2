import { rmSync } from 'node:fs'
import { FileError, blaming } from '../files/file-errors'
import type { Job } from '../job'
import { clearAbandonedSets } from '../sets/abandoned-sets'
import type { Database } from '../store/database'
import type { Library } from '../store/library'

/** A patient's rows are gone, and their bytes may still lie in the database's unused space. */
export function isErasureUnfinished({ db }: Library): boolean {
  return db.prepare('SELECT 1 FROM unfinished_erasures').get() !== undefined
}

function bytesOf(db: Database): number {
  const query = db.prepare('SELECT page_count * page_size FROM pragma_page_count, pragma_page_size')
  return query.pluck().get() as number
}

/** SQLite builds its copy in the system's temporary folder, which is no place for patients' data. */
function vacuumInScratch(library: Library): void {
  const { db } = library
  const scratch = library.makeScratchFolder()
  try {
    db.pragma(`temp_store_directory = '${scratch.replaceAll("'", "''")}'`)
    db.exec('VACUUM')
  } finally {
    db.pragma("temp_store_directory = ''")
    rmSync(scratch, { recursive: true, force: true })
  }
}

/**
 * Writes the database anew and empties its log, so that neither keeps anything that was deleted.
 * `secure_delete` would miss the copies that rows leave behind as they move between pages.
 * Gives the bytes that were freed.
 */
export function compactDatabase(library: Library, job: Job): number {
  const { db } = library
  job.report('Writing the database anew', 0)
  const bytesBefore = bytesOf(db)
  const latest = db.prepare('SELECT max(id) FROM unfinished_erasures').pluck().get()
  clearAbandonedSets(library)
  blaming(db.name, () => {
    vacuumInScratch(library)
    job.report('Emptying its log', 0.8)
    if (db.pragma('wal_checkpoint(TRUNCATE)', { simple: true }) !== 0)
      throw new FileError(db.name, 'another program is still reading it. Try again in a moment.')
  })
  library.write(() => db.prepare('DELETE FROM unfinished_erasures WHERE id <= ?').run(latest))
  return Math.max(0, bytesBefore - bytesOf(db))
}
