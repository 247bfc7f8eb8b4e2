import { aliceRml } from './alice-rml'
import { anyTable } from './any-table'
import { audacity } from './audacity'
import { bidsEvents } from './bids-events'
import { domino } from './domino'
import { EDF_ANNOTATIONS, RESMED_EVENTS } from './edf-annotations'
import { eventExportdatei } from './event-exportdatei'
import { noxturnalCsv } from './noxturnal-csv'
import { nsrrXml } from './nsrr-xml'
import { profusionXml } from './profusion-xml'
import { remlogicText } from './remlogic-text'
import { remlogicXml } from './remlogic-xml'
import type { ScoringFormat } from './scoring'
import { textGrid } from './textgrid'
import { ucddbEvents, ucddbStages } from './ucddb'

/** The first that recognises a file reads it, so the loosest come last. */
export const SCORING_FORMATS: readonly ScoringFormat[] = [
  remlogicXml,
  aliceRml,
  profusionXml,
  nsrrXml,
  textGrid,
  remlogicText,
  domino,
  eventExportdatei,
  ucddbEvents,
  noxturnalCsv,
  bidsEvents,
  ucddbStages,
  audacity,
  anyTable,
]

export function scoringFormatName(id: string): string {
  const formats = [...SCORING_FORMATS, EDF_ANNOTATIONS, RESMED_EVENTS]
  return formats.find((format) => format.id === id)?.name ?? id
}
