import { EDF_ANNOTATIONS, RESMED_EVENTS } from './edf-annotations'
import { remlogicText } from './remlogic-text'
import type { ScoringFormat } from './scoring'

/** The first that recognises a file reads it, so the loosest come last. */
export const SCORING_FORMATS: readonly ScoringFormat[] = [remlogicText]

export function scoringFormatName(id: string): string {
  const formats = [...SCORING_FORMATS, EDF_ANNOTATIONS, RESMED_EVENTS]
  return formats.find((format) => format.id === id)?.name ?? id
}
