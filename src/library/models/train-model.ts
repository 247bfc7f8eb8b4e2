import { UserError } from '../../core/errors'
import { evaluate } from '../../core/models/evaluate'
import type { EvaluationPlan } from '../../core/models/evaluation'
import { extrasFor } from '../../core/models/measure'
import type { TrainingSettings } from '../../core/models/settings'
import { train, whyUntrainable } from '../../core/models/train'
import { setTitle } from '../../core/sets/set'
import type { LibraryModel, SetEvaluation } from '../../core/sets/trained'
import { partOf, type Job } from '../job'
import { checkedTitle } from '../sets/adopt-set'
import { measureSet, type MeasuredSet } from '../sets/examples'
import { readMembers, readNights, readSummary, type SetNights } from '../sets/set-rows'
import type { Library } from '../store/library'
import { insertModel, readFitted, readModelRow, writeEvaluation } from './model-rows'
import { readModel } from './models'
import { watchOf } from './watch'

const MEASURED_SHARE = 0.4
const TRAINED_SHARE = 0.5

function measureFor(
  library: Library,
  setId: string,
  { method }: TrainingSettings,
  job: Job,
): Promise<MeasuredSet> {
  const wanted = { ...extrasFor(method, 'training'), context: true }
  return measureSet(library, setId, wanted, partOf(job, 0, MEASURED_SHARE))
}

/** A set keeps the patients that it was frozen with, though two of them prove to be one. */
function joinedPatients({ db }: Library, nights: SetNights): string[] {
  const patientOf = db.prepare('SELECT patient FROM studies WHERE id = ?').pluck()
  const frozenAs = new Map<string, Set<string>>()
  for (const { study, patient } of nights) {
    const now = (patientOf.get(study) as string | undefined) ?? patient
    frozenAs.set(now, (frozenAs.get(now) ?? new Set<string>()).add(patient))
  }
  return [...frozenAs]
    .filter(([, names]) => names.size > 1)
    .map(
      ([now, names]) =>
        `The set keeps ${[...names].join(' and ')} apart, and their nights are now all of ${now}. That patient is tested after being trained on: freeze the set again.`,
    )
}

async function evaluateSet(
  { members, examples, aliases }: MeasuredSet,
  settings: TrainingSettings,
  plan: EvaluationPlan,
  joined: readonly string[],
  job: Job,
): Promise<SetEvaluation> {
  const evaluation = await evaluate(examples, settings, plan, watchOf(job))
  const revealed = (text: string): string => aliases.revealed(text)
  return {
    ...evaluation,
    seenPatient: evaluation.seenPatient || joined.length > 0,
    byPatient: evaluation.byPatient.map((score) => ({
      ...score,
      patient: revealed(score.patient),
    })),
    folds: evaluation.folds.map((fold) => ({
      ...fold,
      testedPatients: fold.testedPatients.map(revealed),
    })),
    outcomes: evaluation.outcomes.map(
      ({ id: alias, class: name, predicted, probabilities, fold }) => {
        const { id, patient, place } = members[Number(alias)]
        return { id, patient, place, class: name, predicted, probabilities, fold }
      },
    ),
    warnings: [...joined, ...evaluation.warnings.map(revealed)],
  }
}

/** Trains on the whole set, and evaluates the same settings on patients that are left out. */
export async function trainModel(
  library: Library,
  setId: string,
  settings: TrainingSettings,
  givenName: string | undefined,
  job: Job,
): Promise<LibraryModel> {
  const { db } = library
  const set = readSummary(db, setId)
  const trainedOn = readNights(db, setId)
  const name =
    givenName === undefined
      ? `${set.name} ${set.version}, ${settings.method}`
      : checkedTitle(givenName, 'model')
  const shortfall = whyUntrainable(readMembers(db, setId))
  if (shortfall !== null) throw new UserError(shortfall)
  const measured = await measureFor(library, setId, settings, job)
  const identity = { name: setTitle(set), hash: set.hash }
  const watch = watchOf(partOf(job, MEASURED_SHARE, TRAINED_SHARE))
  const model = await train(measured.examples, settings, identity, watch)

  let evaluation: SetEvaluation | null = null
  let notEvaluated: string | null = null
  try {
    const joined = joinedPatients(library, trainedOn)
    evaluation = await evaluateSet(measured, settings, {}, joined, partOf(job, TRAINED_SHARE, 1))
  } catch (error) {
    if (!(error instanceof UserError)) throw error
    notEvaluated = measured.aliases.revealed(error.message)
  }
  return library.write(() => {
    const id = insertModel(db, model, { name, trainedOn, notEvaluated })
    if (evaluation) writeEvaluation(db, id, evaluation)
    return readModelRow(db, id)
  })
}

/** Evaluates a model's settings on its set, and keeps the result beside the model. */
export async function runExperiment(
  library: Library,
  id: string,
  plan: EvaluationPlan,
  job: Job,
): Promise<SetEvaluation> {
  const { db } = library
  const { name, set, summary } = readModel(library, id)
  if (!set) {
    throw new UserError(
      `"${name}" was trained on "${summary.set.name}", which is not in this library. Freeze or import that set again.`,
    )
  }
  // Refuses a model of other features, whose figures these would not be.
  const { settings } = readFitted(db, id)
  const measured = await measureFor(library, set.id, settings, job)
  const joined = joinedPatients(library, readNights(db, set.id))
  const evaluation = await evaluateSet(
    measured,
    settings,
    plan,
    joined,
    partOf(job, MEASURED_SHARE, 1),
  )
  library.write(() => writeEvaluation(db, readModelRow(db, id).id, evaluation))
  return evaluation
}
