import { acousticIndices } from '../../core/analysis/indices'
import { UserError } from '../../core/errors'
import type { Study } from '../../core/model/study'
import { cohortOf } from '../../core/severity/cohort'
import { FEATURE_VERSION } from '../../core/severity/grid'
import { scopeOf } from '../../core/severity/scope'
import { trainAndEvaluate, type TrainingNight } from '../../core/severity/training'
import type { CohortNight, SeverityModel, TrainingOptions } from '../../core/severity/types'
import { inputOf } from '../../core/severity/vector'
import { SYNTHETIC_MODEL_NOTICE } from '../../core/severity/words'
import { counted } from '../../core/words'
import { checkpoint, partOf, type Job } from '../job'
import type { Library } from '../store/library'
import { readStudy } from '../store/study-rows'
import { severityCohort } from './cohort'
import { checkModelReplaceable, writeStoredModel } from './model-file'
import { knownFeatures, nightFeatures, paceOf } from './night-features'
import { sha256Of } from './sealed-file'

/** Fitting takes about as long as measuring this many nights. */
const FITTING_IN_NIGHTS = 3

/** What makes a night a poorer example, though it is used. */
function flawsOf(study: Study, { ahi }: CohortNight): string[] {
  return [
    scopeOf(study).scope === 'whole night' &&
      'The whole night stands in for N2 and N3 sleep, for want of a hypnogram or a sure sync,',
    ahi?.of === 'recording' && 'The AHI is per hour of recording, and so too low,',
    study.duration < (study.psg?.duration ?? 0) / 2 &&
      'The sound covers under half of the time that the AHI was scored on,',
  ].filter((flaw) => flaw !== false)
}

function apneasPerHourOf(study: Study): number | null {
  return acousticIndices({ ...study, episodes: [], loudnessDb: new Float32Array(0) }).apneasPerHour
}

/** Measures the nights whose features are not yet kept. Gives the share of the job that it took. */
async function measureNights(library: Library, nights: CohortNight[], job: Job): Promise<number> {
  const due = nights.filter(
    ({ study }) =>
      !knownFeatures(library.studyFolder(study), scopeOf(readStudy(library.db, study))),
  )
  const each = 1 / (due.length + FITTING_IN_NIGHTS)
  for (const [i, { study }] of due.entries()) {
    const step = `Measuring night ${i + 1} of ${due.length}`
    await nightFeatures(library, study, {
      signal: job.signal,
      report: (_, share) => job.report(step, (i + share) * each),
    })
  }
  return due.length * each
}

/** Trains and evaluates a model, which then takes the place of the library's earlier one. */
export async function trainSeverity(
  library: Library,
  { kind: asked, paper = false, pauseSeconds = 10, seed = 1 }: TrainingOptions,
  job: Job,
): Promise<SeverityModel> {
  checkModelReplaceable(library)
  const { kind, nights: all, refusal } = severityCohort(library, asked)
  if (refusal !== null) throw new UserError(refusal)
  // By id, so that the order of importing does not change the model.
  const usable = all
    .filter(({ reason }) => reason === null)
    .sort((a, b) => (a.study < b.study ? -1 : 1))
  const fitting = partOf(job, await measureNights(library, usable, job), 1)

  const nights: TrainingNight[] = []
  const flaws: string[] = []
  for (const night of usable) {
    await checkpoint(job)
    const study = library.read(() => readStudy(library.db, night.study))
    const { features, reason } = await nightFeatures(library, study.id, partOf(fitting, 0, 0))
    const apneasPerHour = apneasPerHourOf(study)
    if (!features || !night.ahi || apneasPerHour === null) {
      night.reason = reason ?? 'Breathing cannot be heard in it.'
      continue
    }
    flaws.push(...flawsOf(study, night))
    nights.push({
      study: study.id,
      patient: night.patient,
      ahi: night.ahi.perHour,
      scope: features.scope,
      apneasPerHour,
      ...inputOf(features, pauseSeconds),
    })
  }
  // Measuring may have shown more nights to be too poor.
  const measured = cohortOf(all, kind)
  if (measured.refusal !== null) throw new UserError(measured.refusal)

  const pace = paceOf(fitting, 'Training and evaluating')
  const { classifier, folds, features, evaluation } = await trainAndEvaluate(
    nights,
    { seed, paper },
    pace,
  )
  const model: SeverityModel = {
    id: sha256Of([classifier, folds]).slice(0, 12),
    trainedMs: Date.now(),
    kind,
    seed,
    pauseSeconds,
    features,
    evaluation,
    leftOut: all.flatMap(({ study, patient, reason }) =>
      reason === null ? [] : [{ study, patient, reason }],
    ),
    warnings: [
      ...(kind === 'synthetic' ? [SYNTHETIC_MODEL_NOTICE] : []),
      ...[...new Set(flaws)].map(
        (flaw) => `${flaw} in ${counted(flaws.filter((other) => other === flaw).length, 'night')}.`,
      ),
    ],
  }
  await checkpoint(job)
  writeStoredModel(library, { featureVersion: FEATURE_VERSION, model, classifier, folds })
  return model
}
