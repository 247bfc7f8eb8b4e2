import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { UserError } from '../../core/errors'
import { DAMAGED_DATABASE, type Checked, type Damage } from '../../core/model/upkeep'
import { counted } from '../../core/words'
import { FileError, blaming, codeOf } from '../files/file-errors'
import { namesIn } from '../files/file-source'
import { checkpoint, partOf, type Job } from '../job'
import { readFitted } from '../models/model-rows'
import { sha256 } from '../sets/set-files'
import { readSummaries } from '../sets/set-rows'
import { readStoredModel } from '../severity/model-file'
import { isErasureUnfinished } from '../storage/compact'
import { MISSING, checksumPath, readThrough } from '../store/checksums'
import type { Database } from '../store/database'
import { DATABASE_FILE, Library, SET_ASIDE } from '../store/library'
import { hasStudy } from '../store/study-rows'
import { byteCounter, bytesIn } from './count-bytes'
import { damageTo, storedFiles, type StoredFile } from './stored-files'

const DATABASE_SHARE = 0.1

const NOTHING: Checked = {
  studies: 0,
  sets: 0,
  models: 0,
  files: 0,
  bytes: 0,
  damage: [],
  warnings: [],
}

export function isDamagedDatabase(error: unknown): boolean {
  return error instanceof FileError && error.why === DAMAGED_DATABASE
}

/** Pages, indexes, constraints and keys. A read-only connection would pass over the constraints. */
export function checkDatabase(db: Database): void {
  const isSound = (): boolean => {
    try {
      return (
        db.pragma('integrity_check(1)', { simple: true }) === 'ok' &&
        !db.prepare('PRAGMA foreign_key_check').get() &&
        !db.prepare('SELECT 1 FROM episodes WHERE NOT json_valid(features)').get()
      )
    } catch (error) {
      // A damaged schema may still parse, and lack a table or a column.
      if (codeOf(error) === 'SQLITE_ERROR') return false
      throw error
    }
  }
  if (!blaming(db.name, isSound)) throw new FileError(db.name, DAMAGED_DATABASE)
}

async function flawOfStored(
  file: StoredFile,
  path: string,
  job: Job,
  onBlock: (block: Uint8Array) => void,
): Promise<string | null> {
  if (!existsSync(path)) return MISSING
  try {
    return await file.flaw(path, await readThrough(path, job, onBlock), job)
  } catch (error) {
    if (!(error instanceof FileError)) throw error
    return `it cannot be read (${codeOf(error.cause)})`
  }
}

async function damagedFiles(library: Library, files: StoredFile[], job: Job): Promise<Damage[]> {
  const pathOf = ({ name }: StoredFile): string => join(library.folder, name)
  const onBlock = byteCounter('Checking the files', bytesIn(files.map(pathOf)), job)
  const damage: Damage[] = []
  for (const file of files) {
    const flaw = await flawOfStored(file, pathOf(file), job, onBlock)
    if (flaw !== null) damage.push(damageTo(file, pathOf(file), flaw))
  }
  if (damage.length === 0) return []
  // What another process has removed meanwhile is no damage.
  const wanted = new Set(library.read(() => storedFiles(library.db)).map(pathOf))
  return damage.filter(({ path }) => wanted.has(path))
}

/** A model's id is the start of its checksum. */
function isWholeModel(db: Database, id: string): boolean {
  try {
    return sha256(JSON.stringify(readFitted(db, id))).startsWith(id)
  } catch (error) {
    if (error instanceof UserError) return false
    throw error
  }
}

function checkModels({ db }: Library): Pick<Checked, 'models' | 'damage'> {
  const models = db.prepare('SELECT id, name FROM models').raw().all() as [string, string][]
  const why = 'this model is damaged. Remove it, then train or import it again.'
  const damage = models
    .filter(([id]) => !isWholeModel(db, id))
    .map(([, name]) => ({ path: db.name, of: `the model ${name}`, why }))
  return { models: models.length, damage }
}

export function damagedSeverityModel(library: Library): Damage[] {
  try {
    readStoredModel(library)
    return []
  } catch (error) {
    if (error instanceof FileError) return [{ path: error.path, of: null, why: error.why }]
    throw error
  }
}

function warningsOn(library: Library, files: readonly StoredFile[]): string[] {
  const { folder, db } = library
  const unsummed = files.filter(
    ({ name }) => name.startsWith('studies/') && !existsSync(checksumPath(join(folder, name))),
  )
  const strangers = namesIn(join(folder, 'studies')).filter((id) => !hasStudy(db, id))
  return [
    unsummed.length > 0 &&
      `Stored without a checksum, and so checked by length alone: ${counted(unsummed.length, 'file')}.`,
    strangers.length > 0 &&
      `In ${join(folder, 'studies')}, and not in the database: ${strangers.join(', ')}. Import those nights again, or delete their folders.`,
    isErasureUnfinished(library) &&
      'The erasing of a patient was cut off, and the database may keep traces. Run "stertor compact".',
    namesIn(join(folder, SET_ASIDE)).length > 0 &&
      `${join(folder, SET_ASIDE)} keeps what a backup took the place of. Delete it once you miss nothing.`,
  ].filter((warning) => warning !== false)
}

async function checkOpen(library: Library, job: Job): Promise<Checked> {
  const { db, folder } = library
  job.report('Checking the database', 0)
  await checkpoint(job)
  checkDatabase(db)
  const files = library.read(() => storedFiles(db))
  const { models, damage } = library.read(() => checkModels(library))
  return {
    studies: db.prepare('SELECT count(*) FROM studies').pluck().get() as number,
    sets: readSummaries(db).length,
    models,
    files: files.length,
    bytes: bytesIn(files.map(({ name }) => join(folder, name))),
    damage: [
      ...(await damagedFiles(library, files, partOf(job, DATABASE_SHARE, 1))),
      ...damage,
      ...damagedSeverityModel(library),
    ],
    warnings: warningsOn(library, files),
  }
}

/** Reads all that cannot be made again. Others may work in the library meanwhile. */
export async function checkLibrary(folder: string, job: Job): Promise<Checked> {
  let library: Library | undefined
  try {
    library = new Library(folder)
    return await checkOpen(library, job)
  } catch (error) {
    if (!isDamagedDatabase(error)) throw error
    const path = join(folder, DATABASE_FILE)
    return { ...NOTHING, damage: [{ path, of: null, why: DAMAGED_DATABASE }] }
  } finally {
    library?.close()
  }
}
