import { FormatError } from '../../errors'
import { MAX_TABLE_COLUMNS } from '../../limits'
import { findTable } from '../table/find-table'
import type { Table } from '../table/rows'
import { COLUMN_NAMES } from './column-names'
import { scoringOfColumns } from './columns'
import { describeColumns, guessColumns, type Column } from './guess-columns'
import type { ColumnChoice, Scoring, ScoringChoices, ScoringFormat, TablePreview } from './scoring'

const PREVIEW_ROWS = 8

const LOG_LEVEL = /\b(trace|debug|info|warn(ing)?|error|fatal)\b/i

/** A table that could not be read with these columns. With others, it may be. */
export class TableError extends FormatError {
  override name = 'TableError'

  constructor(
    message: string,
    readonly table: TablePreview,
  ) {
    super(message)
  }
}

/** Without headers, a layout is known by the kinds of its columns. */
function layoutKeyOf(columns: readonly Column[]): string {
  return columns.map(({ header, kind }) => header || `(${kind})`).join('|')
}

/** Where there is no header to go by, it is a column that never changes. */
function mayIdentifyPatient({ header, values, kind }: Column): boolean {
  if (header === '') return kind !== 'clock' && new Set(values).size === 1
  const isOfEvents =
    COLUMN_NAMES.label.test(header) || (header === 'name' && new Set(values).size > 1)
  return COLUMN_NAMES.patient.test(header) && !isOfEvents
}

function previewOf(
  table: Table,
  described: readonly Column[],
  columns: ColumnChoice,
): TablePreview {
  const used = Object.values(columns)
  const hidden = described.map(
    (column) => !used.includes(column.index) && mayIdentifyPatient(column),
  )
  return {
    layoutKey: layoutKeyOf(described),
    headers: table.headers,
    rows: table.rows
      .filter(({ cells }) => cells.length > 1)
      .slice(0, PREVIEW_ROWS)
      .map(({ cells }) => hidden.map((isHidden, i) => (isHidden ? '' : (cells[i] ?? '')))),
    columns,
  }
}

/** Logs, lists of files and exported signals are tables too. */
function mayBeScoring(columns: readonly Column[]): boolean {
  const texts = columns.filter(({ kind }) => kind === 'text')
  const mostlyHolds = (pattern: RegExp): boolean =>
    texts.some(
      ({ values }) => values.filter((value) => pattern.test(value)).length > values.length / 2,
    )
  if (mostlyHolds(LOG_LEVEL) || mostlyHolds(/\.(flac|wav|mp[34]|m4a|avi|mkv|mov|wmv|edf)$/i))
    return false
  const { columns: guessed, timesAreNamed, namesSleep } = guessColumns(columns)
  const hasNames = texts.length > 0 || guessed.stage !== null
  const times = columns.filter(({ kind }) => kind === 'clock' || kind === 'number')
  const hasLength = (guessed.duration ?? guessed.end) !== null
  const hasHeader = columns.some(({ header }) => header !== '')
  if (namesSleep) return hasHeader || guessed.start !== null
  if (timesAreNamed && (hasLength || guessed.stage !== null)) return true
  return hasNames && times.length >= 2 && times[0].values.length >= 2
}

function tableIn(text: string): Table | null {
  const table = findTable(text)
  return table && table.headers.length <= MAX_TABLE_COLUMNS ? table : null
}

function readAnyTable(text: string, choices: ScoringChoices): Scoring {
  const table = tableIn(text)
  if (!table) throw new FormatError('its rows do not form a table. Export the scoring again.')
  const described = describeColumns(table)
  const { layouts = {} } = choices
  const key = layoutKeyOf(described)
  const guess = Object.hasOwn(layouts, key) ? null : guessColumns(described)
  const columns = guess?.columns ?? layouts[key]
  const preview = previewOf(table, described, columns)

  if (columns.start === null || (columns.label ?? columns.stage) === null) {
    const missing = columns.start === null ? 'the starts' : 'the names of the events or stages'
    throw new TableError(
      `it is a table, but it is not clear which column holds ${missing}. Choose the columns, or head them Start, Duration and Event.`,
      preview,
    )
  }
  try {
    const scoring = scoringOfColumns(anyTable.id, table, columns, choices)
    if (guess && !guess.timesAreNamed) {
      scoring.warnings.push(
        'The headers do not name all the times, so these were guessed. Check the columns.',
      )
    }
    return { ...scoring, table: preview }
  } catch (error) {
    throw error instanceof FormatError ? new TableError(error.message, preview) : error
  }
}

export const anyTable: ScoringFormat = {
  id: 'table',
  name: 'Table',
  recognises(text) {
    // The head may end within a quoted cell, and a faulty one is for `read` to report.
    const lines = text.split('\n').map((line) => {
      const parts = line.split('"')
      return parts.length % 2 === 0 ? parts.join('') : line
    })
    const table = tableIn(lines.join('\n'))
    return table !== null && mayBeScoring(describeColumns(table))
  },
  read: readAnyTable,
}
