import Sqlite from 'better-sqlite3'
import { readFileSync, readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { NIGHT, deskAt, scratchLibraries, withNight } from '../../../test/libraries'
import { saveEdits } from '../studies/studies'
import { openDatabase } from './database'
import { readEdits } from './edit-rows'
import { MIGRATIONS } from './migrations'

const { folder, open } = scratchLibraries()
const LATEST = MIGRATIONS.length

/** A closed library with one label. */
function labelledLibrary() {
  const library = withNight(open())
  const desk = deskAt(library)
  saveEdits(library, NIGHT, [desk.label('Ada', 1, 'snore')])
  library.close()
  return { path: library.db.name, backups: join(library.folder, 'backups'), edits: desk.edits }
}

function using(db, work) {
  try {
    return work(db)
  } finally {
    db.close()
  }
}

const versionOf = (db) => db.pragma('user_version', { simple: true })

test('a library is durable, checks its keys, and needs no backup when new', () => {
  const library = open()
  const names = ['journal_mode', 'synchronous', 'foreign_keys', 'user_version']
  expect(names.map((name) => library.db.pragma(name, { simple: true }))).toEqual([
    'wal',
    2,
    1,
    LATEST,
  ])
  expect(readdirSync(library.folder)).not.toContain('backups')
})

test('each migration runs once, after a backup of the version before it', () => {
  const { path, backups, edits } = labelledLibrary()
  const later = [...MIGRATIONS, 'CREATE TABLE one (a)', 'ALTER TABLE one ADD COLUMN b']
  for (let i = 0; i < 2; i++) expect(using(openDatabase(path, later), versionOf)).toBe(LATEST + 2)
  const copies = readdirSync(backups).map((name) =>
    using(new Sqlite(join(backups, name)), (db) => [versionOf(db), readEdits(db, NIGHT)]),
  )
  expect(copies.sort(([a], [b]) => a - b)).toEqual([
    [LATEST, edits],
    [LATEST + 1, edits],
  ])
})

test('a migration can make a table anew without losing the rows that refer to it', () => {
  const { path, edits } = labelledLibrary()
  const rebuild = `CREATE TEMP TABLE kept AS SELECT * FROM studies; DROP TABLE studies;
    CREATE TABLE studies (id TEXT PRIMARY KEY, patient, imported_ms, summary);
    INSERT INTO studies SELECT id, patient, imported_ms, summary FROM kept`
  expect(using(openDatabase(path, [...MIGRATIONS, rebuild]), (db) => readEdits(db, NIGHT))).toEqual(
    edits,
  )
})

test.each([
  ['fails', 'DROP TABLE labels; SELECT nothing FROM nowhere', /syntax error/],
  ['breaks a key', 'DELETE FROM studies', /foreign key/],
])('a migration that %s leaves the version before it', (_, migration, message) => {
  const { path, edits } = labelledLibrary()
  expect(() => openDatabase(path, [...MIGRATIONS, migration])).toThrow(message)
  expect(using(openDatabase(path), (db) => [versionOf(db), readEdits(db, NIGHT)])).toEqual([
    LATEST,
    edits,
  ])
})

test.each([
  ['a newer Stertor', (path) => openDatabase(path, [...MIGRATIONS, 'CREATE TABLE a (b)']).close()],
  ['another program', (path) => new Sqlite(path).exec('CREATE TABLE a (b)').close()],
  ['damaged', (path) => writeFileSync(path, 'not a database '.repeat(99))],
])('a database is refused untouched with the words "%s"', (words, write) => {
  const place = folder()
  const path = join(place, 'library.sqlite')
  write(path)
  const before = readFileSync(path)
  expect(() => open(place)).toThrow(words)
  expect(readFileSync(path).equals(before)).toBe(true)
  expect(readdirSync(place)).toEqual(['library.sqlite'])
})
