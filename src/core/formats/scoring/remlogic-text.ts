import { fold } from '../fold'
import { readTable, separatorOfHeader, type Row } from '../table/rows'
import { parseDate, parseStamp } from '../table/stamps'
import type { StatedStart } from './clock-rows'
import { columnNamed, NO_COLUMNS, scoringOfColumns } from './columns'
import type { ScoringFormat } from './scoring'
import { dateAt } from './values'

/** Every language's export names the unit: `Time [hh:mm:ss]`, `Zeit [hh:mm:ss.xxx]`. */
const TIME = /^(time|zeit|uhrzeit|heure|temps|ora|orario|tempo|hora|tiempo|zaman|saat) hh mm ss/
const EVENT = /^(event|ereignis|evenement|evento|suceso|olay)$/
const DURATION = /^(duration|dauer|duree|durata|duracion|sure)( s)?$/
const RECORDING_DATE =
  /^(recording date|auf\w+datum|date d\w* (l )?enregistrement|data (di )?registrazione|fecha de \w+|kayit tarihi)$/

function isHeader(cells: string[]): boolean {
  return [TIME, EVENT, DURATION].every((name) => columnNamed(cells, name) !== null)
}

function statedStart(above: readonly Row[]): StatedStart {
  const stated: StatedStart = {}
  for (const { line, cells } of above) {
    const [, key = '', value = ''] = /^([^:]*):(.*)$/.exec(cells.join(' ')) ?? []
    const text = value.trim()
    if (RECORDING_DATE.test(fold(key)) && text !== '') {
      stated.date = dateAt(`line ${line}`, 'the recording date', text)
    } else if (fold(key) === 'scoring time') {
      const date = parseStamp(text)?.date ?? parseDate(text)
      if (date) stated.otherDates = [date]
    }
  }
  return stated
}

export const remlogicText: ScoringFormat = {
  id: 'remlogic',
  name: 'RemLogic text',
  recognises: (text) => separatorOfHeader(text, isHeader) !== null,
  read(text, choices) {
    const table = readTable(text, isHeader)
    // The stage column is left alone: it is filled in beside every event, and marks no epoch.
    const columns = {
      ...NO_COLUMNS,
      start: columnNamed(table.headers, TIME),
      duration: columnNamed(table.headers, DURATION),
      label: columnNamed(table.headers, EVENT),
      startUnit: 'clock' as const,
    }
    return scoringOfColumns(this.id, table, columns, choices, statedStart(table.above))
  },
}
