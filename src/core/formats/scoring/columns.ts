import { FormatError } from '../../errors'
import { fold } from '../fold'
import { decimalMarkOf, parseNumber, type DecimalMark } from '../table/numbers'
import { isCommentOrTotal, type Row, type Table } from '../table/rows'
import { parseElapsed, parseStamp, type Stamp } from '../table/stamps'
import { assemble, type Entry, type Named } from './assemble'
import { placeByClock, type StatedStart } from './clock-rows'
import { stageNamed } from './names'
import type { ColumnChoice, Scoring, ScoringChoices, TimeUnit } from './scoring'
import { CODES_WITH_REM_4, CODES_WITH_REM_5, EPOCH_SECONDS, stageOfCode } from './stages'
import { dateAt, leftOutWarnings, numberAt, stampAt } from './values'

export const NO_COLUMNS: ColumnChoice = {
  date: null,
  start: null,
  end: null,
  duration: null,
  label: null,
  stage: null,
  startUnit: 'seconds',
  durationUnit: 'seconds',
}

const UNIT_SECONDS: Record<TimeUnit | 'epochs', number> = {
  seconds: 1,
  milliseconds: 0.001,
  minutes: 60,
  epochs: EPOCH_SECONDS,
}

/** The first column whose folded name matches. */
export function columnNamed(headers: readonly string[], name: RegExp): number | null {
  const index = headers.findIndex((header) => name.test(fold(header)))
  return index === -1 ? null : index
}

export function cellOf({ cells }: Row, column: number | null): string {
  const text = column === null ? '' : (cells[column] ?? '')
  return /^(n\/a|na|nan|null|-)$/i.test(text) ? '' : text
}

function placeOf(row: Row): string {
  return `line ${row.line}`
}

/** A note, a total or a row of units has no time. A row with a damaged time is not one of these. */
function isRemark(row: Row, { start, duration, end }: ColumnChoice): boolean {
  const time = cellOf(row, start)
  if (row.cells.length === 1) return parseStamp(time) === null && parseNumber(time) === null
  if (isCommentOrTotal(row)) return true
  return [start, duration, end].every((column) => !/\d/.test(cellOf(row, column)))
}

function checkWidth(row: Row, headers: readonly string[]): void {
  if (row.cells.length <= headers.length) return
  throw new FormatError(
    `${placeOf(row)} has ${row.cells.length} cells where the table has ${headers.length} columns, as when commas are both separator and decimal mark. Save it with tabs or semicolons.`,
  )
}

/** Reads a column of numbers, or of lengths such as 0:00:12.5, as seconds. */
function secondsReader(
  rows: readonly Row[],
  column: number | null,
  unit: TimeUnit | 'epochs',
  what: string,
): (row: Row) => number {
  const values = rows.map((row) => cellOf(row, column).replace(/(?<=\d) ?(s|sec)$/i, ''))
  // Milliseconds come whole, so 13,400 has a thousands mark.
  const thousands = unit === 'milliseconds' ? values.join('').match(/[.,]/)?.[0] : undefined
  const mark: DecimalMark | undefined =
    thousands === undefined ? decimalMarkOf(values) : thousands === ',' ? '.' : ','
  const texts = new Map(rows.map((row, i) => [row, values[i]]))
  return (row) => {
    const text = texts.get(row) ?? ''
    return parseElapsed(text) ?? numberAt(placeOf(row), what, text, mark) * UNIT_SECONDS[unit]
  }
}

/** What each row names: an event, a stage, or in a list of epochs both. */
function namesReader(
  rows: readonly Row[],
  columns: ColumnChoice,
  warnings: string[],
): (row: Row) => Named[] {
  const used = new Set(rows.map((row) => parseNumber(cellOf(row, columns.stage))))
  const codes = used.has(5) ? CODES_WITH_REM_5 : CODES_WITH_REM_4
  if ([1, 2, 3, 4, 5].some((code) => used.has(code))) {
    const key = codes.map((stage, code) => `${code} ${stage}`).join(', ')
    warnings.push(`The stages are numbers, and were read as ${key}.`)
  }
  // Beside an event, a stage usually says only when the event happened.
  const lengths = new Set(rows.map((row) => cellOf(row, columns.duration)))
  const listsEpochs = lengths.size === 1 && rows.some((row) => cellOf(row, columns.label) === '')
  return (row) => {
    const [place, label, stage] = [
      placeOf(row),
      cellOf(row, columns.label),
      cellOf(row, columns.stage),
    ]
    const names: Named[] = label !== '' || columns.stage === null ? [{ place, label }] : []
    if (columns.stage !== null && (label === '' || listsEpochs)) {
      names.push({ place, label: stage, meaning: stageOfCode(stage, codes) ?? stageNamed(stage) })
    }
    return names
  }
}

function startStampOf(row: Row, columns: ColumnChoice): Stamp {
  const stamp = stampAt(placeOf(row), 'the start', cellOf(row, columns.start))
  if (columns.date === null) return stamp
  return { ...stamp, date: dateAt(placeOf(row), 'the date', cellOf(row, columns.date)) }
}

/** A spreadsheet counts in days. Read as seconds, a whole night would start at once. */
function checkNotDays(entries: readonly Entry[]): void {
  const [first] = entries
  const fitInOneDay = entries.every(({ start }) => Math.abs(start - first.start) < 1)
  if (entries.length < 3 || !fitInOneDay || entries.every(({ start }) => start === first.start))
    return
  throw new FormatError(
    `${first.place} and those after it all start within a second, as when a spreadsheet shows times as numbers of days. Format the times as hh:mm:ss.`,
  )
}

/** Reads any table with one event or stage in each row. */
export function scoringOfColumns(
  format: string,
  table: Table,
  columns: ColumnChoice,
  choices: ScoringChoices,
  stated: StatedStart = {},
): Scoring {
  const rows = table.rows.filter((row) => !isRemark(row, columns))
  const remarks = table.rows.filter((row) => isRemark(row, columns))
  const warnings = leftOutWarnings(remarks)
  for (const row of rows) checkWidth(row, table.headers)
  const namesOf = namesReader(rows, columns, warnings)
  const readLength = secondsReader(rows, columns.duration, columns.durationUnit, 'the duration')
  const lengthOf = (row: Row): number | null => {
    if (cellOf(row, columns.duration) !== '') return readLength(row)
    if (cellOf(row, columns.end) !== '') return null
    return columns.startUnit === 'epochs' ? EPOCH_SECONDS : 0
  }

  if (columns.startUnit === 'clock') {
    const clockRows = rows.flatMap((row) => {
      const start = startStampOf(row, columns)
      const until = lengthOf(row) ?? stampAt(placeOf(row), 'the end', cellOf(row, columns.end))
      return namesOf(row).map((named) => ({ ...named, start, until }))
    })
    const placed = placeByClock(clockRows, stated, choices)
    return assemble({ format, ...placed, warnings: [...placed.warnings, ...warnings] }, choices)
  }

  const startOf = secondsReader(rows, columns.start, columns.startUnit, 'the start')
  const endOf = secondsReader(rows, columns.end, columns.startUnit, 'the end')
  const countsFromOne = columns.startUnit === 'epochs' && rows.every((row) => startOf(row) > 0)
  const zero = countsFromOne ? EPOCH_SECONDS : 0
  const entries = rows.flatMap((row) => {
    const start = startOf(row) - zero
    const length = lengthOf(row)
    const end = length === null ? endOf(row) : start + length
    return namesOf(row).map((named) => ({ ...named, start, end }))
  })
  checkNotDays(entries)
  return assemble({ format, entries, warnings }, choices)
}
