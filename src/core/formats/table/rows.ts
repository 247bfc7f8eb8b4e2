import { FormatError } from '../../errors'
import { MAX_LINE_LENGTH } from '../../limits'
import { splitRecords, type Row } from './records'

export type { Row }

export interface Line {
  line: number
  text: string
}

export interface Table {
  /** Titles and `Key: value` lines. They may name the patient. */
  above: Row[]
  headers: string[]
  rows: Row[]
}

export const SEPARATORS = ['\t', ';', ',', '|']

/** A header lies no further down than this. */
const MAX_HEADER_LINE = 500

const MAX_ROUGH_CELLS = 256

/** Its cells are trimmed, and without the empty ones at the end. */
function rowOf(line: number, record: string[]): Row {
  const cells = record.map((cell) => cell.trim())
  return { line, cells: cells.slice(0, cells.findLastIndex(Boolean) + 1) }
}

/** The first cells of one line, at a glance: good enough to recognise a header, and much quicker. */
export function roughCells(line: string, separator: string): string[] {
  const start = line.slice(0, MAX_LINE_LENGTH).replaceAll('"', '')
  return rowOf(0, start.split(separator, MAX_ROUGH_CELLS)).cells
}

/** A note may span lines. One that holds whole rows comes from two stray quotation marks. */
function checkQuotes({ line, cells }: Row, separator: string): void {
  const [, below = ''] = cells.join('').split('\n', 2)
  if (below.split(separator).length <= 2 || !/\d/.test(below)) return
  throw new FormatError(
    `line ${line} opens a quotation mark that takes in the rows below it. Remove the mark.`,
  )
}

/** Leaves out empty rows. */
export function splitRows(text: string, separator: string): Row[] {
  const records =
    splitRecords(text, separator) ??
    // A quotation mark that never closes is part of a name.
    text.split('\n').map((line, index) => ({ line: index + 1, cells: line.split(separator) }))
  for (const record of records) checkQuotes(record, separator)
  return records
    .map(({ line, cells }) => rowOf(line, cells))
    .filter(({ cells }) => cells.length > 0)
}

/** A spreadsheet's own faults, such as #REF!, are not comments. */
export function isCommentOrTotal({ cells: [first] }: Row): boolean {
  return /^#(?![A-Z]{3})/.test(first) || /^(totale?|sum|summe|gesamt|toplam)\b/i.test(first)
}

type HeaderTest = (cells: string[]) => boolean

/** The separator with which one of the first lines is the header, or null. */
export function separatorOfHeader(text: string, isHeader: HeaderTest): string | null {
  for (const line of text.split('\n', MAX_HEADER_LINE)) {
    const separator = SEPARATORS.find((s) => line.includes(s) && isHeader(roughCells(line, s)))
    if (separator) return separator
  }
  return null
}

/** A table whose header is known, whatever separator it was saved with. */
export function readTable(text: string, isHeader: HeaderTest): Table {
  const rows = splitRows(text, separatorOfHeader(text, isHeader) ?? '\t')
  const header = rows.findIndex(({ cells }) => isHeader(cells))
  if (header === -1) {
    throw new FormatError('its table has no row of column names. Export the scoring again.')
  }
  return {
    above: rows.slice(0, header),
    headers: rows[header].cells,
    rows: rows.slice(header + 1).filter(({ cells }) => !isHeader(cells)),
  }
}

/** The lines that hold anything, without the quotes and trailing separators of a spreadsheet. */
export function plainLines(text: string): Line[] {
  return text
    .split('\n')
    .map((line, index) => {
      const bare = line.replaceAll('"', '')
      let end = bare.length
      while (end > 0 && /[\s;,|]/.test(bare[end - 1])) end--
      return { line: index + 1, text: bare.slice(0, end).trim() }
    })
    .filter((line) => line.text !== '')
}
