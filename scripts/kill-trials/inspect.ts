// What a library holds after a kill, read with no help from the code under trial.
import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { namesIn } from '../../src/library/files/file-source'
import { openSqlite } from '../../src/library/runtime/sqlite'

const KNOWN = [
  /^(library\.sqlite|studies|sets|backups|scratch)$/,
  /^backups\/([\w-]+\.sqlite|last-full-backup\.json)$/,
]

function column(database: string, sql: string): string[] {
  const db = openSqlite(database)
  try {
    return db.prepare(sql).pluck().all().map(String)
  } finally {
    db.close()
  }
}

/** A line for each night, edit, set and model, with the number of its parts. */
export function contentsOf(library: string): string[] {
  return column(
    join(library, 'library.sqlite'),
    `SELECT 'night ' || id || ' ' || (SELECT count(*) FROM episodes WHERE study_id = id) FROM studies
     UNION SELECT 'edit ' || id || ' ' || (SELECT count(*) FROM labels WHERE edit_id = id) FROM edits
     UNION SELECT 'set ' || id || ' ' || (SELECT count(*) FROM set_members WHERE set_id = sets.id) FROM sets
     UNION SELECT 'model ' || id || ' ' || (SELECT count(*) FROM evaluations WHERE model_id = id) FROM models`,
  )
}

export function everythingIn(library: string): string[] {
  return readdirSync(library, { recursive: true, encoding: 'utf8' })
}

/** What no row accounts for, and backups that are not whole. */
export function straysIn(library: string): string[] {
  const owners = column(
    join(library, 'library.sqlite'),
    `SELECT 'studies/' || id FROM studies UNION SELECT 'sets/' || sound_file FROM set_parts
     UNION SELECT 'sets/' || loudness_file FROM set_parts`,
  )
  const isStray = (name: string): boolean =>
    name.endsWith('.part') ||
    !(KNOWN.some((known) => known.test(name)) || owners.some((owner) => name.startsWith(owner)))
  const isWhole = (name: string): boolean =>
    column(
      join(library, name),
      'SELECT * FROM pragma_integrity_check, (SELECT 1 FROM edits LIMIT 1)',
    ).join() === 'ok'
  const backups = namesIn(join(library, 'backups'))
    .filter((name) => name.endsWith('.sqlite'))
    .map((name) => `backups/${name}`)
  return [...everythingIn(library).filter(isStray), ...backups.filter((name) => !isWhole(name))]
}
