import { randomUUID } from 'node:crypto'
import { version as RELEASE } from '../../../package.json'
import type { Library } from './library'

type Kind = 'tally' | 'cohort'

/** For what can be made again. It neither waits for another writer, nor writes what one has outdated. */
export function writeIfFree(library: Library, write: () => void): void {
  library.read(() => {
    // Once a transaction has read, SQLite refuses at once where it would else wait.
    library.db.prepare('SELECT 1 FROM studies').get()
    try {
      write()
    } catch (error) {
      if (!(error as NodeJS.ErrnoException).code?.startsWith('SQLITE_BUSY')) throw error
    }
  })
}

/** What `make` gave for the night, until the night changes. Another release may make it otherwise. */
export function cached<T>(library: Library, id: string, kind: Kind, make: () => T): T {
  const { db } = library
  const WHERE = 'WHERE study_id = ? AND kind = ? AND release = ?'
  const stored = db
    .prepare(`SELECT value FROM study_caches ${WHERE}`)
    .pluck()
    .get(id, kind, RELEASE)
  if (stored !== undefined) return JSON.parse(stored as string) as T

  // No lock is held while it is made. A change to the night meanwhile clears the place kept for it.
  const place = randomUUID()
  writeIfFree(library, () =>
    db
      .prepare("INSERT OR REPLACE INTO study_caches SELECT id, ?, ?, '' FROM studies WHERE id = ?")
      .run(kind, place, id),
  )
  const made = library.read(make)
  writeIfFree(library, () =>
    db
      .prepare(`UPDATE study_caches SET release = ?, value = ? ${WHERE}`)
      .run(RELEASE, JSON.stringify(made), id, kind, place),
  )
  return made
}

export function cachedStudies({ db }: Library, kind: Kind): Set<string> {
  const query = db.prepare('SELECT study_id FROM study_caches WHERE kind = ? AND release = ?')
  return new Set(query.pluck().all(kind, RELEASE) as string[])
}
