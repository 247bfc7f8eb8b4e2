import type { Recording } from '../edf/reader'
import { assemble } from './assemble'
import type { Scoring, ScoringChoices } from './scoring'

export const EDF_ANNOTATIONS = { id: 'edf-annotations', name: 'EDF+ annotations' }
export const RESMED_EVENTS = { id: 'resmed-eve', name: 'ResMed events' }

/** ResMed's devices give their serial number, model and variant in this form. */
function isResMed({ equipment }: Recording): boolean {
  return /\bSRN=|\bMID=\d+ +VID=\d+/.test(equipment)
}

/** The annotations of any EDF or BDF file. The recording's own warnings are not repeated. */
export function scoringOfRecording(recording: Recording, choices: ScoringChoices): Scoring {
  // ResMed stamps an event when it is over.
  const stampsEnds = isResMed(recording)
  const entries = recording.annotations
    .filter(({ text }) => !(stampsEnds && text === 'Recording starts'))
    .map(({ onset, duration, text }, index) => {
      const start = stampsEnds ? onset - duration : onset
      return { place: `annotation ${index + 1}`, label: text, start, end: start + duration }
    })
  const { id } = stampsEnds ? RESMED_EVENTS : EDF_ANNOTATIONS
  const { start, duration } = recording
  return assemble({ format: id, start, duration, entries }, choices)
}
