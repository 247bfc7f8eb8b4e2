import { scoredAhi } from '../../core/analysis/indices'
import type { Study } from '../../core/model/study'
import { severityOfAhi } from '../../core/severity/classes'
import { cohortOf } from '../../core/severity/cohort'
import { scopeOf } from '../../core/severity/scope'
import type { CohortNight, NightKind, SeverityCohort } from '../../core/severity/types'
import type { Library } from '../store/library'
import { readStudy } from '../store/study-rows'
import { knownFeatures } from './night-features'

function cohortNight(library: Library, study: Study): CohortNight {
  const { id, patient, synthetic, psg } = study
  const ahi = psg && scoredAhi(psg.events, psg.stages, psg.duration)
  const noAhi = psg
    ? 'No apnea or hypopnea is scored, so it has no AHI.'
    : 'It has no scoring, and so no AHI.'
  return {
    study: id,
    patient,
    synthetic,
    ahi,
    severity: ahi && severityOfAhi(ahi.perHour),
    reason: ahi ? (knownFeatures(library.studyFolder(id), scopeOf(study))?.reason ?? null) : noAhi,
  }
}

/** Which nights can be trained on, and why the others cannot. It reads no sound. */
export function severityCohort(library: Library, kind?: NightKind): SeverityCohort {
  const { db } = library
  const nights = library.read(() => {
    const ids = db.prepare('SELECT id FROM studies ORDER BY patient, id').pluck().all()
    return (ids as string[]).map((id) => cohortNight(library, readStudy(db, id)))
  })
  return cohortOf(nights, kind)
}
