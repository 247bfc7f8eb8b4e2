// Libraries of many nights, all copies of one night whose files they share through hard links.
import { createHash, randomUUID } from 'node:crypto'
import { linkSync, mkdirSync, readFileSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { NO_LABEL, change, type Edit } from '../src/core/labels/edit'
import { toSample } from '../src/core/model/audio'
import type { Episode } from '../src/core/model/episode'
import type { StudySummary } from '../src/core/model/study'
import type { Interval } from '../src/core/time/interval'
import { SECONDS_PER_DAY } from '../src/core/time/wall-clock'
import { writeWholeFile } from '../src/library/files/write-file'
import { UNWATCHED } from '../src/library/job'
import { writeDemo } from '../src/library/night/write-demo'
import { appendEdits } from '../src/library/store/edit-rows'
import { Library } from '../src/library/store/library'
import { writeSettings } from '../src/library/store/settings'
import {
  insertStudy,
  readContents,
  readEpisodes,
  type StudyContents,
} from '../src/library/store/study-rows'
import { importNight } from '../src/library/studies/import-night'
import { listStudies, saveEdits } from '../src/library/studies/studies'

export const EPISODES_PER_NIGHT = 5000

/** Short, so that a set of 100,000 takes 320 MB. */
const EPISODE_SECONDS = 0.1

/** A demo night of this length, played over and over, makes eight hours. */
const DEMO_SECONDS = 600
const REPEATS = 48
const NIGHT_SECONDS = DEMO_SECONDS * REPEATS

/** One night in so many is labelled from end to end, with one edit for each episode. */
const LABELLED_ONE_IN = 5

/** At the end of the first night. */
const UNLABELLED = 100

/** Each has labelled 20 nights of 1,000, which are 100,000 episodes. */
export const RATERS = Array.from({ length: 10 }, (_, i) => `Rater ${i + 1}`)

export interface Pattern {
  folder: string
  contents: StudyContents
  episodes: Episode[]
}

export function studyIdOf(night: number): string {
  return createHash('sha256').update(String(night)).digest('hex').slice(0, 12)
}

export function patientOf(night: number): string {
  return `P-${String(night).padStart(4, '0')}`
}

function repeated<T extends Interval>(intervals: readonly T[]): T[] {
  const within = intervals.filter(({ end }) => end <= DEMO_SECONDS)
  return Array.from({ length: REPEATS }, (_, i) => i * DEMO_SECONDS).flatMap((offset) =>
    within.map((item) => ({ ...item, start: item.start + offset, end: item.end + offset })),
  )
}

function lengthened({ sound, psg, automaticSync, ...rest }: StudyContents): StudyContents {
  if (!psg?.flow || !automaticSync) throw new Error('The demo night has no PSG.')
  const { flow } = psg
  return {
    ...rest,
    automaticSync,
    sound: {
      ...sound,
      duration: NIGHT_SECONDS,
      apneas: repeated(sound.apneas),
      levels: repeated(sound.levels),
    },
    psg: {
      ...psg,
      duration: NIGHT_SECONDS,
      events: repeated(psg.events),
      stages: repeated(psg.stages),
      flow: { ...flow, epochs: repeated(flow.epochs), apneas: repeated(flow.apneas) },
    },
  }
}

/** The night that all the others copy. */
export async function makePattern(folder: string): Promise<Pattern> {
  const demo = { seconds: DEMO_SECONDS, seed: 1, ahi: 35 }
  const { video, psg, scoring } = await writeDemo(join(folder, 'demo'), demo, UNWATCHED)
  const library = new Library(join(folder, 'library'))
  try {
    const { study } = await importNight(library, [video, psg, scoring], {}, UNWATCHED)
    const files = library.studyFolder(study)
    for (const path of readdirSync(files).map((name) => join(files, name))) {
      if (!path.endsWith('.sha256'))
        writeWholeFile(path, Array<Buffer>(REPEATS).fill(readFileSync(path)))
    }
    const detected = readEpisodes(library.db, study)
    const episodes = Array.from({ length: EPISODES_PER_NIGHT }, (_, i) => {
      const start = Math.round((i * NIGHT_SECONDS) / EPISODES_PER_NIGHT)
      return { ...detected[i % detected.length], start, end: start + EPISODE_SECONDS }
    })
    return { folder: files, contents: lengthened(readContents(library.db, study)), episodes }
  } finally {
    library.close()
  }
}

export function labelOn(
  { start, acousticClass }: Pick<Episode, 'start' | 'acousticClass'>,
  rater: string,
  atMs: number,
): Edit {
  const episodeId = `e${toSample(start)}`
  const labels = [{ ...NO_LABEL, class: acousticClass, episodeId, adjudication: false }]
  return { ...change('label', { labels }), id: randomUUID(), rater, atMs }
}

function addFirstNight({ db }: Library, { contents, episodes }: Pattern): void {
  const id = studyIdOf(0)
  insertStudy(db, { id, patient: patientOf(0) }, contents, episodes)
  const edits = episodes.map((episode, i) => labelOn(episode, RATERS[0], 1e12 + 1000 * i))
  appendEdits(db, id, edits)
}

/** Row by row through the library's own functions, it would take minutes. */
function addCopy({ db }: Library, first: StudySummary, night: number): void {
  const [id, patient] = [studyIdOf(night), patientOf(night)]
  const isLabelled = night % LABELLED_ONE_IN === 0
  const start = first.start && {
    ...first.start,
    date: (first.start.date ?? 0) - night * SECONDS_PER_DAY,
  }
  const summary = JSON.stringify({
    ...first,
    id,
    patient,
    start,
    labelled: isLabelled ? first.labelled : 0,
  })
  const rater = RATERS[Math.floor(night / LABELLED_ONE_IN) % RATERS.length]
  const copy = (table: string, columns: string): unknown =>
    db
      .prepare(`INSERT INTO ${table} SELECT ${columns} FROM ${table} WHERE study_id = @first`)
      .run({ id, rater, first: first.id })
  db.prepare('INSERT INTO patients (pseudonym) VALUES (?)').run(patient)
  db.prepare('INSERT INTO studies VALUES (?, ?, ?, ?)').run(id, patient, Date.now(), summary)
  copy('study_contents', '@id, sound, sources, psg, automatic_sync, manual_sync')
  copy('episodes', '@id, start_sample, end_sample, character, acoustic_class, features')
  if (!isLabelled) return
  copy('edits', 'substr(id, 1, 24) || @id, @id, @rater, at_ms, action, reverts')
  copy(
    'labels',
    `@id, substr(edit_id, 1, 24) || @id, position, episode_id, class, unsure, note, origin, bulk,
     blind, adjudication`,
  )
}

/** Without a journal, keys or triggers, which a new library's first filling does not need. */
function fillQuickly({ db }: Library, fill: () => void): void {
  db.unsafeMode()
  for (const pragma of ['journal_mode', 'synchronous', 'foreign_keys']) db.pragma(`${pragma} = OFF`)
  db.pragma('cache_size = -300000')
  const query = db.prepare("SELECT name, sql FROM sqlite_schema WHERE type = 'trigger'")
  const triggers = query.raw().all() as [string, string][]
  for (const [name] of triggers) db.exec(`DROP TRIGGER ${name}`)
  db.transaction(fill)()
  for (const [, sql] of triggers) db.exec(sql)
  for (const pragma of ['journal_mode = WAL', 'synchronous = FULL']) db.pragma(pragma)
}

/** The first night is the latest, and its last labels are taken away for the benchmark to give. */
export function makeLibrary(folder: string, pattern: Pattern, nights: number): void {
  const library = new Library(folder)
  try {
    library.write(() => addFirstNight(library, pattern))
    const [first] = listStudies(library)
    fillQuickly(library, () => {
      for (let night = 1; night < nights; night++) addCopy(library, first, night)
    })
    for (let night = 0; night < nights; night++) {
      const files = library.studyFolder(studyIdOf(night))
      mkdirSync(files, { recursive: true })
      for (const name of readdirSync(pattern.folder))
        linkSync(join(pattern.folder, name), join(files, name))
    }
    const cleared = pattern.episodes.slice(-UNLABELLED).map((episode, i) => {
      const edit = labelOn(episode, RATERS[0], 1.1e12 + i)
      return { ...edit, labels: [{ ...edit.labels[0], class: null }] }
    })
    saveEdits(library, first.id, cleared)
    writeSettings(library, { rater: RATERS[1] })
    listStudies(library)
  } finally {
    library.close()
  }
}
