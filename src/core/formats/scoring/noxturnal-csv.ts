import { isUnitsRow } from '../table/find-table'
import { readTable, roughCells, separatorOfHeader } from '../table/rows'
import { COLUMN_NAMES, unitIn } from './column-names'
import { columnNamed, NO_COLUMNS, scoringOfColumns } from './columns'
import type { ScoringFormat } from './scoring'

const { start: START, end: END, label: EVENT, duration: DURATION } = COLUMN_NAMES

/** Noxturnal also gives the epochs in which an event starts and ends. */
function timeColumn(headers: readonly string[], name: RegExp): number | null {
  return columnNamed(
    headers.map((header) => (/[eé]po[cqk]/i.test(header) ? '' : header)),
    name,
  )
}

function isHeader(cells: string[]): boolean {
  const columns = [START, END, EVENT].map((name) => timeColumn(cells, name))
  return !columns.includes(null) && new Set(columns).size === columns.length
}

export const noxturnalCsv: ScoringFormat = {
  id: 'noxturnal-csv',
  name: 'Noxturnal CSV',
  /** Many tables have these columns. The row of units is Noxturnal's own. */
  recognises(text) {
    const separator = separatorOfHeader(text, isHeader)
    if (separator === null) return false
    return text
      .split('\n')
      .some((line) => line.includes('[]') && isUnitsRow(roughCells(line, separator)))
  },
  read(text, choices) {
    const table = readTable(text, isHeader)
    const duration = columnNamed(table.headers, DURATION)
    const units = table.rows.find(({ cells }) => isUnitsRow(cells))?.cells ?? []
    // The end is in whole seconds, and serves only where there is no duration.
    const columns = {
      ...NO_COLUMNS,
      start: timeColumn(table.headers, START),
      end: timeColumn(table.headers, END),
      duration,
      label: timeColumn(table.headers, EVENT),
      startUnit: 'clock' as const,
      durationUnit: unitIn(units[duration ?? -1] ?? ''),
    }
    const rows = table.rows.filter(({ cells }) => !isUnitsRow(cells))
    return scoringOfColumns(this.id, { ...table, rows }, columns, choices)
  },
}
