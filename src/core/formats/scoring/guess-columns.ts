import { fold } from '../fold'
import { isTime } from '../table/find-table'
import { parseNumber } from '../table/numbers'
import type { Table } from '../table/rows'
import { parseDate, parseDayNumber, parseElapsed, parseStamp } from '../table/stamps'
import { COLUMN_NAMES, unitIn } from './column-names'
import { cellOf } from './columns'
import { builtInMeaning, isStage, stageNamed } from './names'
import type { ColumnChoice } from './scoring'

const SAMPLE_ROWS = 300

/** A column is of a kind where this share of its cells is, so that one bad cell is reported. */
const MIN_SHARE = 0.6

export interface Column {
  index: number
  /** Folded. */
  header: string
  /** The first cells that are not empty. */
  values: string[]
  kind: 'clock' | 'number' | 'date' | 'text' | 'empty'
}

export interface Guess {
  columns: ColumnChoice
  /** The headers said which columns hold the times. */
  timesAreNamed: boolean
  /** Some cells name a sleep stage, an apnea or the like. */
  namesSleep: boolean
}

function mostly(values: readonly string[], holds: (value: string) => boolean): boolean {
  return values.length > 0 && values.filter(holds).length >= MIN_SHARE * values.length
}

function kindOf(header: string, values: readonly string[]): Column['kind'] {
  if (values.length === 0) return 'empty'
  if (COLUMN_NAMES.date.test(header) && values.every(parseDayNumber)) return 'date'
  // 12.03.25 is a time too, but a column of times has more than two values.
  const fewValues = new Set(values).size <= 2
  const isDate = (value: string): boolean =>
    parseDate(value) !== null && (fewValues || parseStamp(value) === null)
  if (mostly(values, isDate)) return 'date'
  if (mostly(values, (value) => parseStamp(value) !== null)) return 'clock'
  return mostly(values, isTime) ? 'number' : 'text'
}

export function describeColumns({ headers, rows }: Table): Column[] {
  const sample = rows.slice(0, SAMPLE_ROWS)
  return headers.map((header, index) => {
    const values = sample.map((row) => cellOf(row, index)).filter(Boolean)
    const words = fold(header.replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2'))
    return { index, header: words, values, kind: kindOf(words, values) }
  })
}

function named(columns: readonly Column[], name: RegExp): Column | undefined {
  return columns.find(({ header }) => name.test(header))
}

function countOfSleepEvents({ values }: Column): number {
  return values.filter((value) => {
    const meaning = builtInMeaning(value)
    return meaning !== null && meaning !== 'other' && !isStage(meaning)
  }).length
}

function listsStages({ values }: Column): boolean {
  const isScored = (value: string): boolean => (stageNamed(value) ?? 'unscored') !== 'unscored'
  return values.some(isScored) && mostly(values, (value) => stageNamed(value) !== null)
}

function guessNames(columns: readonly Column[]): {
  label?: Column
  stage?: Column
  namesSleep: boolean
} {
  const texts = columns.filter(({ kind }) => kind === 'text')
  const byCount = texts
    .map((column) => ({ column, count: countOfSleepEvents(column) }))
    .filter(({ count }) => count > 0)
    .sort((a, b) => b.count - a.count)
    .map(({ column }) => column)
  const events = named(byCount, COLUMN_NAMES.label) ?? byCount.at(0)
  const others = columns.filter((column) => column !== events && column.kind !== 'clock')
  const stages = texts.filter((column) => column !== events && listsStages(column))
  const stage =
    named(stages, COLUMN_NAMES.stage) ?? stages.at(0) ?? named(others, COLUMN_NAMES.stage)
  const unused = texts.filter(
    (column) => column !== stage && !/^(patient|subject)/.test(column.header),
  )
  return {
    label: events ?? named(unused, COLUMN_NAMES.label),
    stage,
    namesSleep: events !== undefined || stages.length > 0,
  }
}

function numbersOf({ values }: Column): number[] {
  return values.map((value) => parseNumber(value) ?? parseElapsed(value) ?? NaN)
}

/** Row numbers and epoch numbers. */
function counts(column: Column): boolean {
  const numbers = numbersOf(column)
  return numbers[0] <= 1 && numbers.length > 1 && numbers.every((n, i) => n === numbers[0] + i)
}

function isEnd(column: Column, start: Column): boolean {
  if (column.kind === 'clock') return !mostly(column.values, (value) => /^0?0:0/.test(value))
  const starts = numbersOf(start)
  return start.kind === 'number' && numbersOf(column).every((end, i) => end >= starts[i])
}

function startUnitOf(start: Column): ColumnChoice['startUnit'] {
  if (start.kind !== 'clock')
    return COLUMN_NAMES.epoch.test(start.header) ? 'epochs' : unitIn(start.header)
  const isElapsed =
    /\b(elapsed|relative?|since)\b/.test(start.header) || parseElapsed(start.values[0]) === 0
  return isElapsed ? 'seconds' : 'clock'
}

/** By their headers where these are known, and else by what the columns hold. */
export function guessColumns(columns: readonly Column[]): Guess {
  const { label, stage, namesSleep } = guessNames(columns)
  let free = columns.filter(
    (column) =>
      (column.kind === 'clock' || column.kind === 'number') &&
      column !== stage &&
      !/\b(epoch|epoche|epoque|epoca|epok|samples?|id)\b/.test(column.header),
  )
  const take = (column: Column | undefined): Column | undefined => {
    free = free.filter((other) => other !== column)
    return column
  }
  let duration = take(named(free, COLUMN_NAMES.duration))
  let start = take(named(free, COLUMN_NAMES.start))
  // An end is in the same terms as its start, where a table gives both clock times and seconds.
  let end = take(
    named(
      free.filter(({ kind }) => !start || kind === start.kind),
      COLUMN_NAMES.end,
    ),
  )
  start ??= take(named(free, COLUMN_NAMES.time))
  const epochs = named(
    columns.filter(({ kind }) => kind === 'number'),
    COLUMN_NAMES.epoch,
  )
  if (!label && !free.some(({ kind }) => kind === 'clock')) start ??= epochs
  const timesAreNamed = start !== undefined && (!label || (duration ?? end) !== undefined)

  if (!timesAreNamed) {
    free = free.filter((column) => !counts(column))
    start ??= take(free.find(({ kind }) => kind === 'clock') ?? free.at(0))
    const next = free.find(({ index }) => start && index > start.index)
    if (start && next && !duration && !end) {
      if (isEnd(next, start)) end = next
      else duration = next
    }
  }
  const startUnit = start ? startUnitOf(start) : 'seconds'
  const dates = startUnit === 'clock' ? columns.filter(({ kind }) => kind === 'date') : []
  return {
    columns: {
      date: dates.find(({ header }) => !COLUMN_NAMES.patient.test(header))?.index ?? null,
      start: start?.index ?? null,
      end: end?.index ?? null,
      duration: duration?.index ?? null,
      label: label?.index ?? null,
      stage: stage?.index ?? null,
      startUnit,
      durationUnit: unitIn(duration?.header ?? ''),
    },
    timesAreNamed,
    namesSleep,
  }
}
