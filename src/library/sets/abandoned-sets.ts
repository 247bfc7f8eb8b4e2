// A large set is written, and removed, in many short writes. Meanwhile it is unfinished, and unseen.
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import type { Database } from '../store/database'
import type { Library } from '../store/library'
import { takeTurn } from '../store/take-turn'
import { clearUnusedSetFiles } from './set-files'

const ROWS_PER_TURN = { set_members: 5000, set_parts: 50 }

/** Inside a write. From then on no one sees the set, and `clearAbandonedSets` removes it. */
export function abandonSet(db: Database, id: string): void {
  db.prepare('INSERT OR REPLACE INTO unfinished_sets SELECT id, NULL FROM sets WHERE id = ?').run(
    id,
  )
}

/** Removes the sets that were given up, and those whose maker's scratch folder has gone with it. */
export function clearAbandonedSets(library: Library): void {
  const { db } = library
  const unfinished = db.prepare('SELECT set_id, scratch FROM unfinished_sets').raw().all()
  for (const [id, scratch] of unfinished as [string, string | null][]) {
    if (scratch !== null && existsSync(join(library.folder, 'scratch', scratch))) continue
    // Meanwhile its maker may have finished it, or another process have cleared it and made it anew.
    const isStill = db.prepare('SELECT 1 FROM unfinished_sets WHERE set_id = ? AND scratch IS ?')
    const removing = (sql: string): number =>
      takeTurn(library, () => (isStill.get(id, scratch) ? db.prepare(sql).run(id).changes : 0))
    for (const [table, count] of Object.entries(ROWS_PER_TURN)) {
      const some = `DELETE FROM ${table} WHERE rowid IN (SELECT rowid FROM ${table} WHERE set_id = ? LIMIT ${count})`
      while (removing(some) === count);
    }
    // Before its own row, so that a kill leaves no file that nothing would lead back to.
    clearUnusedSetFiles(library)
    removing('DELETE FROM sets WHERE id = ?')
  }
}
