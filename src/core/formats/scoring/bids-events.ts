import { readTable, separatorOfHeader } from '../table/rows'
import { columnNamed, NO_COLUMNS, scoringOfColumns } from './columns'
import type { ScoringFormat } from './scoring'

const ONSET = /^onset$/
const DURATION = /^duration$/
const TRIAL_TYPE = /^trial type$/

/** People's staging comes before a model's. */
const STAGE_COLUMNS = [/^stage hum$/, /^(sleep )?stage$/, /^stage ai$/]

/** A table with only an onset and a duration may be anyone's, and is left to the guessed columns. */
function isHeader(cells: string[]): boolean {
  return [ONSET, DURATION, /^(trial type|stage hum|stage ai)$/].every(
    (name) => columnNamed(cells, name) !== null,
  )
}

export const bidsEvents: ScoringFormat = {
  id: 'bids-events',
  name: 'BIDS events',
  recognises: (text) => separatorOfHeader(text, isHeader) !== null,
  read(text, choices) {
    const table = readTable(text, isHeader)
    const stages = STAGE_COLUMNS.map((name) => columnNamed(table.headers, name))
    const columns = {
      ...NO_COLUMNS,
      start: columnNamed(table.headers, ONSET),
      duration: columnNamed(table.headers, DURATION),
      label: columnNamed(table.headers, TRIAL_TYPE),
      stage: stages.find((column) => column !== null) ?? null,
    }
    return scoringOfColumns(this.id, table, columns, choices)
  },
}
