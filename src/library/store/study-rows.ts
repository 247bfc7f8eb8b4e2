import { UserError } from '../../core/errors'
import { toInterval, toSampleRange, type SampleRange } from '../../core/model/audio'
import type { Episode, EpisodeFeatures } from '../../core/model/episode'
import type { DetectedEpisode, PsgChannel, Study, StudySummary } from '../../core/model/study'
import type { Sync } from '../../core/model/sync'
import { summaryOf } from '../../core/night/summary'
import { MAX_NAME_LENGTH } from '../../core/words'
import type { PsgSource } from '../night/psg-sources'
import type { Database } from './database'
import { nameSchema } from './schemas'

/** What never changes once a night is imported, but for where its video lies. */
export type StudySound = Omit<
  Study,
  'id' | 'patient' | 'sources' | 'psg' | 'sync' | 'automaticSync'
>

export interface StudyContents {
  sound: StudySound
  sources: PsgSource[]
  psg: Study['psg']
  automaticSync: Sync | null
  manualSync: Sync | null
}

const COLUMNS: Record<keyof StudyContents, string> = {
  sound: 'sound',
  sources: 'sources',
  psg: 'psg',
  automaticSync: 'automatic_sync',
  manualSync: 'manual_sync',
}

export function hasStudy(db: Database, id: string): boolean {
  return db.prepare('SELECT 1 FROM studies WHERE id = ?').get(id) !== undefined
}

export function checkStudy(db: Database, id: string): void {
  if (!hasStudy(db, id))
    throw new UserError(`The library has no study "${id}". Look it up in the list of studies.`)
}

/** Holds a name from a file or the command line to what a bundle may carry. */
export function checkedName(name: string, whose: 'rater' | 'patient'): string {
  const { data } = nameSchema.safeParse(name)
  if (data !== undefined) return data
  throw new UserError(`A ${whose}’s name must have from 1 to ${MAX_NAME_LENGTH} characters.`)
}

export function readContent<Name extends keyof StudyContents>(
  db: Database,
  id: string,
  name: Name,
): StudyContents[Name] {
  checkStudy(db, id)
  const json = db
    .prepare(`SELECT ${COLUMNS[name]} FROM study_contents WHERE study_id = ?`)
    .pluck()
    .get(id)
  return JSON.parse(json as string) as StudyContents[Name]
}

export function readContents(db: Database, id: string): StudyContents {
  const names = Object.keys(COLUMNS) as (keyof StudyContents)[]
  return Object.fromEntries(
    names.map((name) => [name, readContent(db, id, name)]),
  ) as unknown as StudyContents
}

export function readChannel(db: Database, id: string, index: number): PsgChannel | null {
  const query = db.prepare('SELECT psg -> ? FROM study_contents WHERE study_id = ?').pluck()
  return JSON.parse(
    (query.get(`$.channels[${index}]`, id) as string | null) ?? 'null',
  ) as PsgChannel | null
}

/** Null where the night's episodes or labels have changed since. */
export function readStudySummary(db: Database, id: string): StudySummary | null {
  const json = db.prepare('SELECT summary FROM studies WHERE id = ?').pluck().get(id)
  return JSON.parse((json as string | null) ?? 'null') as StudySummary | null
}

export function writeStudySummary(db: Database, summary: StudySummary): void {
  db.prepare('UPDATE studies SET summary = ? WHERE id = ?').run(JSON.stringify(summary), summary.id)
}

/** At once, since the first listing after a whole archive's import would else read every night. */
function updateSummary(db: Database, id: string): void {
  const counts = readStudySummary(db, id)
  if (counts) writeStudySummary(db, summaryOf(readStudy(db, id), counts))
}

/** Only the ledger can count its episodes and labels again, and the next listing does. */
export function markChanged(db: Database, id: string): void {
  db.prepare('UPDATE studies SET summary = NULL WHERE id = ? AND summary IS NOT NULL').run(id)
}

export function writeContents(db: Database, id: string, contents: Partial<StudyContents>): void {
  checkStudy(db, id)
  for (const name of Object.keys(contents) as (keyof StudyContents)[]) {
    db.prepare(`UPDATE study_contents SET ${COLUMNS[name]} = ? WHERE study_id = ?`).run(
      JSON.stringify(contents[name]),
      id,
    )
  }
  updateSummary(db, id)
}

export function readStudy(db: Database, id: string): Study {
  const automaticSync = readContent(db, id, 'automaticSync')
  return {
    ...readContent(db, id, 'sound'),
    id,
    patient: db.prepare('SELECT patient FROM studies WHERE id = ?').pluck().get(id) as string,
    sources: readContent(db, id, 'sources').map(({ kind, path, fingerprint }) => ({
      kind,
      path,
      fingerprint,
    })),
    psg: readContent(db, id, 'psg'),
    sync: readContent(db, id, 'manualSync') ?? automaticSync,
    automaticSync,
  }
}

function addPatient(db: Database, name: string): string {
  const pseudonym = checkedName(name, 'patient')
  db.prepare('INSERT OR IGNORE INTO patients (pseudonym) VALUES (?)').run(pseudonym)
  return pseudonym
}

function dropPatientsWithoutNights(db: Database): void {
  db.exec('DELETE FROM patients WHERE pseudonym NOT IN (SELECT patient FROM studies)')
}

export function insertStudy(
  db: Database,
  { id, patient }: Pick<Study, 'id' | 'patient'>,
  contents: StudyContents,
  episodes: readonly Episode[],
): void {
  db.prepare('INSERT INTO studies (id, patient, imported_ms) VALUES (?, ?, ?)').run(
    id,
    addPatient(db, patient),
    Date.now(),
  )
  const names = Object.keys(COLUMNS) as (keyof StudyContents)[]
  db.prepare(
    `INSERT INTO study_contents (study_id, ${Object.values(COLUMNS).join()}) VALUES (?${', ?'.repeat(names.length)})`,
  ).run(id, ...names.map((name) => JSON.stringify(contents[name])))
  insertEpisodes(db, id, episodes)
  writeStudySummary(db, summaryOf(readStudy(db, id), { episodes: episodes.length, labelled: 0 }))
}

export function insertEpisodes(db: Database, id: string, episodes: readonly Episode[]): void {
  const insert = db.prepare('INSERT INTO episodes VALUES (?, ?, ?, ?, ?, ?)')
  for (const episode of episodes) {
    const { startSample, endSample } = toSampleRange(episode)
    insert.run(
      id,
      startSample,
      endSample,
      episode.character,
      episode.acousticClass,
      JSON.stringify(episode.features),
    )
  }
  if (episodes.length > 0) markChanged(db, id)
}

export function setPatient(db: Database, id: string, patient: string): void {
  checkStudy(db, id)
  const pseudonym = addPatient(db, patient)
  db.prepare('UPDATE studies SET patient = ? WHERE id = ?').run(pseudonym, id)
  updateSummary(db, id)
  dropPatientsWithoutNights(db)
}

export function deleteStudy(db: Database, id: string): void {
  checkStudy(db, id)
  db.prepare('DELETE FROM studies WHERE id = ?').run(id)
  dropPatientsWithoutNights(db)
}

type EpisodeRow = SampleRange & Pick<Episode, 'character' | 'acousticClass'> & { features: string }

export function readEpisodes(db: Database, id: string): DetectedEpisode[] {
  const rows = db
    .prepare(
      `SELECT start_sample AS startSample, end_sample AS endSample, character,
         acoustic_class AS acousticClass, features
       FROM episodes WHERE study_id = ? ORDER BY start_sample`,
    )
    .all(id) as EpisodeRow[]
  return rows.map((row) => ({
    id: `e${row.startSample}`,
    ...toInterval(row),
    character: row.character,
    acousticClass: row.acousticClass,
    features: JSON.parse(row.features) as EpisodeFeatures,
  }))
}
