import { parse } from 'node:path'
import { UserError } from '../../core/errors'
import type { Scheme } from '../../core/models/evaluation'
import type { LibraryModel, SetEvaluation } from '../../core/sets/trained'
import { MAX_NAME_LENGTH } from '../../core/words'
import { writeWholeFile } from '../files/write-file'
import { checkedTitle } from '../sets/adopt-set'
import type { SetNights } from '../sets/set-rows'
import type { Database } from '../store/database'
import type { Library } from '../store/library'
import { readModelFile } from './model-file'
import { insertModel, noSuchModel, readModelRow, readModelRows, readModelText } from './model-rows'

/** The oldest first. */
export function listModels(library: Library): LibraryModel[] {
  return library.read(() => readModelRows(library.db))
}

export function readModel(library: Library, id: string): LibraryModel {
  return library.read(() => readModelRow(library.db, id))
}

/** By its id or its name. */
export function findModel(library: Library, text: string): LibraryModel {
  const model = listModels(library).find(({ id, name }) => id === text || name === text.normalize())
  if (model) return model
  throw noSuchModel(text)
}

export function readEvaluation(library: Library, id: string, scheme: Scheme): SetEvaluation {
  const json = library.db
    .prepare('SELECT evaluation FROM evaluations WHERE model_id = ? AND scheme = ?')
    .pluck()
    .get(id, scheme) as string | undefined
  if (json !== undefined) return JSON.parse(json) as SetEvaluation
  throw new UserError(
    `"${readModel(library, id).name}" has no evaluation "${scheme}". Run that experiment first.`,
  )
}

/** Its evaluations and its proposals go with it. Labels that were accepted from them stay. */
export function removeModel(library: Library, id: string): void {
  const { changes } = library.write(() =>
    library.db.prepare('DELETE FROM models WHERE id = ?').run(id),
  )
  if (changes === 0) throw noSuchModel(id)
}

/** The file names the model's set, and no patient. Evaluations stay in the library. */
export function exportModel({ db }: Library, id: string, path: string): void {
  writeWholeFile(path, [readModelText(db, id), '\n'])
}

/** Without a name, it takes the file's. It finds its set by the hash, if the library has it. */
export function importModel(library: Library, path: string, givenName?: string): LibraryModel {
  const model = readModelFile(path)
  const name = checkedTitle(givenName ?? parse(path).name.slice(0, MAX_NAME_LENGTH), 'model')
  const about = { name, trainedOn: null, notEvaluated: null }
  return library.write(() => readModelRow(library.db, insertModel(library.db, model, about)))
}

/** By the pseudonym at freezing, or by whose the night is now. */
export function includesPatient(db: Database, nights: SetNights, patient: string): boolean {
  const theirs = db.prepare('SELECT id FROM studies WHERE patient = ?').pluck().all(patient)
  return nights.some((night) => night.patient === patient || theirs.includes(night.study))
}
