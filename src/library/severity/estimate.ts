import type { Study } from '../../core/model/study'
import { SEVERITIES } from '../../core/severity/classes'
import { classify } from '../../core/severity/classifier'
import { kindOf } from '../../core/severity/cohort'
import { FEATURE_VERSION } from '../../core/severity/grid'
import type { SeverityEstimate, SeverityModel } from '../../core/severity/types'
import { inputOf } from '../../core/severity/vector'
import { SYNTHETIC_MODEL_NOTICE } from '../../core/severity/words'
import type { Job } from '../job'
import type { Library } from '../store/library'
import { readStudy } from '../store/study-rows'
import { readStoredModel, type StoredModel } from './model-file'
import { nightFeatures } from './night-features'

const HELD_OUT_NOTE =
  'This patient was among those trained on, so the class comes from a model fitted without them.'

/** The folds that left this patient out, by their name then or now. There should be one at most. */
function foldsWithout(
  library: Library,
  stored: StoredModel,
  { patient }: Study,
): StoredModel['folds'] {
  const now = library.db.prepare('SELECT id FROM studies WHERE patient = ?').pluck().all(patient)
  const then = stored.model.evaluation.nights.filter((night) => night.patient === patient)
  const own = new Set([...now, ...then.map(({ study }) => study)])
  return stored.folds.filter(({ studies }) => studies.some((study) => own.has(study)))
}

function summaryOf({ id, trainedMs, kind, evaluation }: SeverityModel): SeverityEstimate['model'] {
  const { nights, scheme, nested } = evaluation
  const patients = new Set(nights.map(({ patient }) => patient)).size
  return { id, trainedMs, kind, nights: nights.length, patients, scheme, scores: nested }
}

/** Null where the library has no model. It computes the night's features if they are not kept. */
export async function estimateSeverity(
  library: Library,
  id: string,
  job: Job,
): Promise<SeverityEstimate | null> {
  const study = library.read(() => readStudy(library.db, id))
  const stored = readStoredModel(library)
  if (!stored) return null
  const { model } = stored
  const folds = foldsWithout(library, stored, study)
  const common = { patientInTraining: folds.length > 0, model: summaryOf(model) }
  const withheld = (reason: string): SeverityEstimate => ({
    severity: null,
    reason,
    notes: [],
    ...common,
  })

  if (kindOf(study) !== model.kind) {
    return withheld(
      `This night is ${kindOf(study)}, and the model learnt from ${model.kind} nights.`,
    )
  }
  if (stored.featureVersion !== FEATURE_VERSION) {
    return withheld(
      'The model comes from a release that measured sound differently. Train it again.',
    )
  }
  if (folds.length > 1) {
    return withheld(
      'This patient’s nights were trained on under different names. Train the model again.',
    )
  }
  const { features, reason } = await nightFeatures(library, id, job)
  if (!features) return withheld(reason)

  const { classifier } = folds.at(0) ?? stored
  const alike = model.evaluation.nights.filter(({ scope }) => scope === features.scope)
  return {
    severity: SEVERITIES[classify(classifier, inputOf(features, model.pauseSeconds))],
    reason: null,
    notes: [
      features.scopeNote,
      alike.length < common.model.nights / 2 &&
        'Most of the model’s nights were measured otherwise, so its accuracy may not hold here.',
      common.patientInTraining && HELD_OUT_NOTE,
      model.kind === 'synthetic' && SYNTHETIC_MODEL_NOTICE,
    ].filter((note) => note !== false),
    ...common,
  }
}
