import { scoredAhi } from '../analysis/indices'
import type { Study, StudySummary } from '../model/study'
import { clockAt } from './clock'

/** A night's line in the list of studies. */
export function summaryOf(
  study: Study,
  { episodes, labelled }: Pick<StudySummary, 'episodes' | 'labelled'>,
): StudySummary {
  const { id, patient, synthetic, duration, psg, sync } = study
  return {
    id,
    patient,
    synthetic,
    start: clockAt(study, 0) ?? psg?.start ?? null,
    duration,
    ahi: psg && scoredAhi(psg.events, psg.stages, psg.duration),
    sync: sync && { status: sync.status, evidence: sync.evidence },
    episodes,
    labelled,
  }
}
