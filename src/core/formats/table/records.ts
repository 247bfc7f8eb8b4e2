// csv-parse builds an Error for each row whose width differs from the first's, even where that is
// allowed. Under a title that is every row, at 50 µs each.
import { MAX_TABLE_CELLS, checkLimit, occurrences } from '../../limits'

export interface Row {
  /** Where it begins. Counted from 1, as an editor shows it. */
  line: number
  cells: string[]
}

/** Of the quoted text that begins at `from`. Two marks in a row stand for one. */
function closingMark(text: string, from: number): number {
  let at = text.indexOf('"', from)
  while (at !== -1 && text[at + 1] === '"') at = text.indexOf('"', at + 2)
  return at
}

/**
 * RFC 4180, with `\n` for a line's end and rows of any width. A quotation mark within a cell is
 * part of it. Null where one that opens a cell is never closed.
 */
export function splitRecords(text: string, separator: string): Row[] | null {
  const advice = 'Leave out the rows and columns that are not needed.'
  checkLimit(occurrences(text, separator), MAX_TABLE_CELLS, 'cells', advice)
  const rows: Row[] = []
  let row: Row = { line: 1, cells: [] }
  for (let at = 0, line = 1; at <= text.length; at++) {
    const start = at
    while (text[at] === ' ') at++
    let quoted: string | null = null
    if (text[at] === '"') {
      const closing = closingMark(text, at + 1)
      if (closing === -1) return null
      quoted = text.slice(at + 1, closing).replaceAll('""', '"')
      line += occurrences(quoted, '\n')
      at = closing + 1
    }
    const restAt = quoted === null ? start : at
    while (at < text.length && text[at] !== separator && text[at] !== '\n') at++
    const rest = text.slice(restAt, at)
    row.cells.push(quoted === null ? rest : rest.trim() === '' ? quoted : `"${quoted}"${rest}`)
    if (text[at] === separator) continue
    rows.push(row)
    row = { line: ++line, cells: [] }
  }
  return rows
}
