// Libraries with a night that costs nothing to make.
import { readFileSync, readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll } from 'vitest'
import { adoptStudy } from '../src/library/store/adopt-study'
import { Library } from '../src/library/store/library'
import { loudnessPath, soundPath } from '../src/library/store/study-files'
import { openStudy } from '../src/library/studies/studies'
import { DETECTED, Desk, NIGHT_SECONDS } from './raters'
import { scratchFolders } from './scratch'

export const NIGHT = '0123456789ab'

/** Call at the top of a test file, in place of `scratchFolders`. */
export function scratchLibraries() {
  const folder = scratchFolders()
  const opened = []
  afterAll(() => opened.forEach((library) => library.close()))
  const open = (path = folder()) => opened[opened.push(new Library(path)) - 1]
  return { folder, open }
}

/** Its files hold a few bytes, and no sound. */
export function withNight(library, { id = NIGHT, episodes = DETECTED, psg = null } = {}) {
  const scratch = library.makeScratchFolder()
  writeFileSync(soundPath(scratch), 'sound '.repeat(200))
  writeFileSync(loudnessPath(scratch), 'loudness')
  const sound = {
    synthetic: true,
    start: null,
    duration: NIGHT_SECONDS,
    scale: { floorDb: -70, loudDb: -20, peak: 0.5 },
    ...{ parts: [], gaps: [], apneas: [], inaudible: [], levels: [], warnings: [] },
  }
  const contents = {
    sound,
    sources: [],
    psg: psg && { channels: [], events: [], stages: [], ...psg },
    automaticSync: null,
    manualSync: null,
  }
  library.write(() => adoptStudy(library, scratch, { id, patient: 'P-1' }, contents, episodes))
  return library
}

export function deskAt(library, id = NIGHT) {
  const { edits, episodes } = openStudy(library, id)
  return new Desk(edits, episodes)
}

/** Every row, and every file beside the database. */
export function contentsOf({ db, folder }) {
  const tables = db.prepare("SELECT name FROM sqlite_schema WHERE type = 'table'").pluck().all()
  const files = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && !entry.name.startsWith('library.sqlite'))
    .map((entry) => join(entry.parentPath, entry.name))
  return {
    rows: tables.map((table) => db.prepare(`SELECT * FROM ${table}`).all()),
    files: files.sort().map((path) => [path, readFileSync(path, 'latin1')]),
  }
}
