import { FormatError, UserError } from '../../core/errors'
import type { Model, ModelSummary } from '../../core/models/model'
import { setTitle } from '../../core/sets/set'
import type { EvaluationSummary, LibraryModel, SetEvaluation } from '../../core/sets/trained'
import { sha256 } from '../sets/set-files'
import { readNights, setsWithHash, type SetNights } from '../sets/set-rows'
import type { Database } from '../store/database'
import { parseModel } from './model-file'

type ModelRow = Pick<LibraryModel, 'id' | 'name' | 'addedMs' | 'notEvaluated'> & { summary: string }

const SELECT_MODELS =
  'SELECT id, name, added_ms AS addedMs, not_evaluated AS notEvaluated, summary FROM models'

export function noSuchModel(id: string): UserError {
  return new UserError(`The library has no model "${id}". Look it up in the list of models.`)
}

function described(db: Database, row: ModelRow): LibraryModel {
  const summary = JSON.parse(row.summary) as ModelSummary
  const sets = setsWithHash(db, summary.set.hash)
  const evaluations = db
    .prepare('SELECT summary FROM evaluations WHERE model_id = ? ORDER BY rowid')
    .pluck()
    .all(row.id) as string[]
  return {
    ...row,
    summary,
    set: sets.find((set) => setTitle(set) === summary.set.name) ?? sets.at(0) ?? null,
    evaluations: evaluations.map((json) => JSON.parse(json) as EvaluationSummary),
  }
}

export function readModelRows(db: Database): LibraryModel[] {
  const rows = db.prepare(`${SELECT_MODELS} ORDER BY rowid`).all() as ModelRow[]
  return rows.map((row) => described(db, row))
}

export function readModelRow(db: Database, id: string): LibraryModel {
  const row = db.prepare(`${SELECT_MODELS} WHERE id = ?`).get(id) as ModelRow | undefined
  if (!row) throw noSuchModel(id)
  return described(db, row)
}

/** As its file would hold it. */
export function readModelText(db: Database, id: string): string {
  const text = db.prepare('SELECT model FROM models WHERE id = ?').pluck().get(id)
  if (text === undefined) throw noSuchModel(id)
  return text as string
}

export function readFitted(db: Database, id: string): Model {
  try {
    return parseModel(readModelText(db, id))
  } catch (error) {
    if (!(error instanceof FormatError)) throw error
    throw new UserError(`${readModelRow(db, id).name}: ${error.message}`, { cause: error })
  }
}

/** Null where the library has never had the model's set. Empty where that was of imported clips. */
export function readTrainedOn(db: Database, { id, set }: LibraryModel): SetNights | null {
  const json = db.prepare('SELECT trained_on FROM models WHERE id = ?').pluck().get(id)
  return json === null ? set && readNights(db, set.id) : (JSON.parse(json as string) as SetNights)
}

/** Models differ by their settings, and names may not: a name that is taken gets a number. */
function freeName(db: Database, name: string, id: string): string {
  const taken = db.prepare('SELECT name FROM models WHERE id <> ?').pluck().all(id)
  let free = name
  for (let number = 2; taken.includes(free); number++) free = `${name} (${number})`
  return free
}

/** The same model again takes the new name, and keeps its evaluations and proposals. Gives its id. */
export function insertModel(
  db: Database,
  model: Model,
  about: { name: string; trainedOn: SetNights | null; notEvaluated: string | null },
): string {
  const text = JSON.stringify(model)
  // Through the reader, which puts the keys in the order that a model from a file has.
  const id = sha256(JSON.stringify(parseModel(text))).slice(0, 12)
  db.prepare(
    `INSERT INTO models VALUES (?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT (id) DO UPDATE SET
       name = excluded.name, trained_on = coalesce(excluded.trained_on, trained_on),
       not_evaluated = coalesce(excluded.not_evaluated, not_evaluated)`,
  ).run(
    id,
    freeName(db, about.name, id),
    Date.now(),
    model.set.hash,
    JSON.stringify({ ...model, fitted: undefined }),
    about.trainedOn && JSON.stringify(about.trainedOn),
    about.notEvaluated,
    text,
  )
  return id
}

export function writeEvaluation(db: Database, id: string, evaluation: SetEvaluation): void {
  const { scheme, seenPatient, accuracy, balancedAccuracy, postApneaEvents } = evaluation
  const summary: EvaluationSummary = {
    scheme,
    seenPatient,
    accuracy,
    balancedAccuracy,
    postApneaEvents,
  }
  db.prepare(
    `INSERT INTO evaluations VALUES (?, ?, ?, ?) ON CONFLICT DO UPDATE SET
       summary = excluded.summary, evaluation = excluded.evaluation`,
  ).run(id, scheme, JSON.stringify(summary), JSON.stringify(evaluation))
}
