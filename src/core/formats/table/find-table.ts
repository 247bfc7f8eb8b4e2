import { MAX_TABLE_COLUMNS } from '../../limits'
import { parseNumber } from './numbers'
import { roughCells, SEPARATORS, splitRows, type Row, type Table } from './rows'
import { parseElapsed, parseStamp } from './stamps'

const SAMPLE_LINES = 300

/** The share of the lines, from the header down, that must be rows of the table. */
const MIN_ROW_SHARE = 0.6

const UNIT = /^(\[[^\]]*\]|\([^)]*\)|m?s|m?sec|(milli)?seconds|min|minutes|%|hh:mm:ss)$/i

export function isTime(cell: string): boolean {
  return (
    (parseNumber(cell.replace(/(?<=\d) ?s(ec)?$/i, '')) ??
      parseElapsed(cell) ??
      parseStamp(cell)) !== null
  )
}

function isData(cells: readonly string[]): boolean {
  return cells.length >= 2 && cells.slice(0, MAX_TABLE_COLUMNS).some(isTime)
}

/** Such as `[],[],[s]`, under a header. */
export function isUnitsRow(cells: readonly string[]): boolean {
  const filled = cells.filter(Boolean)
  const units = filled.filter((cell) => UNIT.test(cell))
  return units.length > filled.length / 2 && !cells.some(isTime)
}

function likeliestSeparator(text: string): string | null {
  const lines = text.split('\n', SAMPLE_LINES)
  const counts = SEPARATORS.map(
    (separator) => lines.filter((line) => isData(roughCells(line, separator))).length,
  )
  // A decimal comma splits every line as well, so the comma must win outright.
  const most = Math.max(...counts)
  return most === 0 ? null : SEPARATORS[counts.findIndex((count) => count >= 0.8 * most)]
}

function medianWidth(rows: readonly Row[]): number {
  const widths = rows.map(({ cells }) => cells.length).sort((a, b) => a - b)
  return widths[widths.length >> 1] ?? 0
}

/** The first of the widest rows of words that stand above data. */
function headerIndex(rows: readonly Row[], width: number): number {
  const areFull = rows.map(({ cells }) => cells.length >= width && isData(cells))
  let best = -1
  rows.forEach(({ cells }, i) => {
    const isKeyAndValue =
      cells.length === 2 && /:$|^(patient|name|nom|paz|pac|hasta)/i.test(cells[0])
    const isWideEnough = cells.length >= Math.min(width, 3)
    if (!isWideEnough || isKeyAndValue || isData(cells) || !isData(rows[i + 1]?.cells ?? [])) return
    const rowsAbove = areFull.slice(0, i).filter(Boolean)
    const isWider = best === -1 || cells.length > rows[best].cells.length
    if (isWider && rowsAbove.length < rows.length - i) best = i
  })
  return best
}

/** A table of unknown make, with times or numbers in it. Without a header, the headers are empty. */
export function findTable(text: string): Table | null {
  const separator = likeliestSeparator(text)
  if (separator === null || /^\s*([{<]|\[\s*[[{"\d-][^\]]*[,{])/.test(text.slice(0, 200)))
    return null
  const withUnits = splitRows(text, separator)
  const all = withUnits.filter(({ cells }) => !isUnitsRow(cells))
  const sample = all.slice(0, SAMPLE_LINES)
  const width = medianWidth(sample.filter(({ cells }) => isData(cells)))
  const header = headerIndex(sample, width)
  const first =
    header === -1
      ? sample.findIndex(({ cells }) => cells.length >= width - 1 && isData(cells))
      : header + 1
  const below = sample.slice(first)
  if (
    first === -1 ||
    below.filter(({ cells }) => isData(cells)).length < MIN_ROW_SHARE * below.length
  ) {
    return null
  }

  const named = all[header]?.cells ?? []
  const repeated = named.join()
  const rows = all.slice(first).filter(({ cells }) => cells.join() !== repeated)
  const under = withUnits[withUnits.indexOf(all[header]) + 1].cells
  const units = header !== -1 && isUnitsRow(under) ? under : []
  // Under a header, a further comma is more likely a decimal mark than a further column.
  const count =
    header !== -1 && separator === ','
      ? named.length
      : rows.reduce((most, { cells }) => Math.max(most, cells.length), named.length)
  return {
    above: all.slice(0, header === -1 ? first : header),
    headers: Array.from({ length: count }, (_, i) => `${named[i] ?? ''} ${units[i] ?? ''}`.trim()),
    rows,
  }
}
