// What draws on a patient: in the library's database, in its backups, and in the severity model.
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import type { SetName } from '../../core/sets/set'
import type { Dependants, ModelName } from '../../core/sets/trained'
import type { PatientTraces } from '../../core/storage/erasure'
import { FileError } from '../files/file-errors'
import { namesIn } from '../files/file-source'
import { checkpoint, type Job } from '../job'
import { openSqlite } from '../runtime/sqlite'
import { listSets } from '../sets/sets'
import { readSeverityModel } from '../severity/model-file'
import type { Database } from '../store/database'
import { DATABASE_FILE, SET_ASIDE, type Library } from '../store/library'

/** A night may have been frozen, trained on or backed up under an earlier pseudonym. */
export interface Sought {
  patient: string
  studies: readonly string[]
}

const THEIR_STUDIES = '(SELECT value FROM json_each(@studies))'

const HAS_THEIR_SOUND = `
  @patient IN (SELECT value FROM json_each(sets.summary, '$.counts.patients'))
  OR sets.id IN (SELECT set_id FROM set_parts WHERE study_id IN ${THEIR_STUDIES})`

const SETS = `
  SELECT id, name, version, hash FROM sets
  WHERE ${HAS_THEIR_SOUND} OR @patient IN (SELECT value FROM json_each(summary, '$.query.patients'))
  ORDER BY name, version`

/** Of imported clips whose set has gone, only the evaluations still name the sources. */
const MODELS = `
  SELECT id, name FROM models
  WHERE set_hash IN (SELECT hash FROM sets WHERE ${HAS_THEIR_SOUND})
    OR EXISTS (SELECT 1 FROM json_each(trained_on)
      WHERE value ->> 'patient' = @patient OR value ->> 'study' IN ${THEIR_STUDIES})
    OR coalesce(json_array_length(trained_on), 0) = 0 AND EXISTS (
      SELECT 1 FROM evaluations, json_each(evaluation, '$.byPatient')
      WHERE model_id = models.id AND value ->> 'patient' = @patient)
  ORDER BY rowid`

const NAMES_IN_STUDIES = `
  SELECT patient FROM studies WHERE patient = @patient OR id IN ${THEIR_STUDIES}`

const NAMES_IN_SETS = `
  SELECT patient FROM set_parts WHERE study_id IN ${THEIR_STUDIES}
  UNION SELECT value ->> 'patient' FROM models, json_each(trained_on)
  WHERE value ->> 'study' IN ${THEIR_STUDIES}`

interface Found extends Dependants {
  /** Under which it has their nights. */
  pseudonyms: string[]
}

/** Also a backup, which may be from before there were sets. */
function searchDatabase(db: Database, { patient, studies }: Sought): Found {
  const rows = <Row>(sql: string): Row[] =>
    db.prepare(sql).all({ patient, studies: JSON.stringify(studies) }) as Row[]
  const names = (sql: string): string[] => rows<Sought>(sql).map((row) => row.patient)
  if (!db.prepare("SELECT 1 FROM sqlite_schema WHERE name = 'sets'").get())
    return { sets: [], models: [], pseudonyms: names(NAMES_IN_STUDIES) }
  return {
    sets: rows<SetName>(SETS),
    models: rows<ModelName>(MODELS),
    pseudonyms: names(`${NAMES_IN_STUDIES} UNION ${NAMES_IN_SETS}`),
  }
}

/** The pseudonyms under which it holds the patient. Null where it cannot be read. */
function searchBackup(path: string, sought: Sought): string[] | null {
  let db: Database | undefined
  try {
    db = openSqlite(path, { readonly: true })
    const { sets, models, pseudonyms } = searchDatabase(db, sought)
    return sets.length + models.length > 0 ? [sought.patient, ...pseudonyms] : pseudonyms
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).code?.startsWith('SQLITE_')) throw error
    // A newer backup may just have taken its place.
    return existsSync(path) ? null : []
  } finally {
    db?.close()
  }
}

/** The pseudonyms under which it names the patient. One that cannot be read may name anyone. */
function searchSeverityModel(library: Library, { patient, studies }: Sought): string[] {
  try {
    const model = readSeverityModel(library)
    return [...(model?.evaluation.nights ?? []), ...(model?.leftOut ?? [])]
      .filter((night) => night.patient === patient || studies.includes(night.study))
      .map((night) => night.patient)
  } catch (error) {
    if (error instanceof FileError) return [patient]
    throw error
  }
}

function pathsIn(library: Library, folder: string): string[] {
  return namesIn(join(library.folder, folder))
    .map((name) => `${folder}/${name}`)
    .sort()
}

/** What a restore or a recovery has set aside is a library of its own, or a part of one. */
function searchSetAside(library: Library, folder: string, sought: Sought): string[] | null {
  const within = (name: string): string => join(library.folder, folder, name)
  if (!existsSync(within(DATABASE_FILE))) return null
  const copies = namesIn(within('backups')).filter((name) => name.endsWith('.sqlite'))
  const found = [DATABASE_FILE, ...copies.map((name) => join('backups', name))].map((name) =>
    searchBackup(within(name), sought),
  )
  if (sought.studies.some((id) => existsSync(within(join('studies', id)))))
    found.push([sought.patient])
  const names = found.flatMap((some) => some ?? [])
  return names.length === 0 && found.includes(null) ? null : names
}

function searchCopy(library: Library, path: string, sought: Sought): string[] | null {
  if (path.startsWith(SET_ASIDE)) return searchSetAside(library, path, sought)
  // One that is still being written may be of the time before the erasing.
  return path.endsWith('.part') ? null : searchBackup(join(library.folder, path), sought)
}

export async function findHolders(
  library: Library,
  sought: Sought,
  job: Job,
): Promise<Pick<PatientTraces, 'holders' | 'earlierPseudonyms'>> {
  const backups = [
    ...pathsIn(library, 'backups').filter((path) => /\.(sqlite|part)$/.test(path)),
    ...pathsIn(library, SET_ASIDE),
  ]
  const inBackups: (string[] | null)[] = []
  for (const path of backups) {
    job.report('Looking into the backups', inBackups.length / backups.length)
    await checkpoint(job)
    inBackups.push(searchCopy(library, path, sought))
  }
  const { sets, models, pseudonyms } = searchDatabase(library.db, sought)
  const frozen = listSets(library)
  const inSeverityModel = searchSeverityModel(library, sought)
  const all = new Set([pseudonyms, inSeverityModel, ...inBackups].flatMap((names) => names ?? []))
  return {
    holders: {
      sets: sets.filter(({ id }) => frozen.some((set) => set.id === id)),
      models,
      severityModel: inSeverityModel.length > 0,
      backups: backups.filter((_, i) => inBackups[i]?.length),
      unreadableBackups: backups.filter((_, i) => inBackups[i] === null),
    },
    earlierPseudonyms: [...all].filter((name) => name !== sought.patient).sort(),
  }
}
