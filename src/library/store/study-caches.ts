import { version as RELEASE } from '../../../package.json'
import type { Library } from './library'

type Kind = 'tally' | 'cohort'

/** Without the write lock, for which a rater's labels would wait night after night. */
export function makeAndKeep<T>(library: Library, make: () => T, keep: (made: T) => void): T {
  return library.read(() => {
    const made = make()
    try {
      keep(made)
    } catch (error) {
      // Someone has written meanwhile, so it may be stale already.
      if (!(error as NodeJS.ErrnoException).code?.startsWith('SQLITE_BUSY')) throw error
    }
    return made
  })
}

/** What `make` gave for the night, until the night changes. Another release may make it otherwise. */
export function cached<T>(library: Library, id: string, kind: Kind, make: () => T): T {
  const { db } = library
  const stored = db
    .prepare('SELECT value FROM study_caches WHERE study_id = ? AND kind = ? AND release = ?')
    .pluck()
    .get(id, kind, RELEASE) as string | undefined
  if (stored !== undefined) return JSON.parse(stored) as T
  return makeAndKeep(library, make, (made) =>
    db
      .prepare('INSERT OR REPLACE INTO study_caches VALUES (?, ?, ?, ?)')
      .run(id, kind, RELEASE, JSON.stringify(made)),
  )
}

export function cachedStudies({ db }: Library, kind: Kind): Set<string> {
  const query = db.prepare('SELECT study_id FROM study_caches WHERE kind = ? AND release = ?')
  return new Set(query.pluck().all(kind, RELEASE) as string[])
}
