import { parseNumber } from '../table/numbers'
import { isCommentOrTotal, roughCells, SEPARATORS, splitRows, type Row } from '../table/rows'
import { assemble, type Entry } from './assemble'
import type { ScoringFormat } from './scoring'
import { leftOutWarnings, numberAt } from './values'

/** The share of a file's rows that must be labels. The others are reported. */
const MIN_LABEL_SHARE = 0.75

/** Under a label, a line that begins with a backslash gives its range of frequencies. */
function isFrequencyRange(cells: readonly string[]): boolean {
  return cells[0] === '\\'
}

function isLabel(cells: readonly string[], separator: string): boolean {
  const [start, end] = cells.slice(0, 2).map((cell) => parseNumber(cell) ?? NaN)
  const [name = '', ...more] = cells.slice(2)
  // Three columns of numbers are a signal, unless they are written as Audacity writes them.
  const isOwnForm = separator === '\t' && /[.,]\d{6}/.test(cells[0]) && !/\d[.,]\d/.test(name)
  const hasName = name !== '' && parseNumber(name) === null && more.length === 0
  return end >= start && (hasName || isOwnForm)
}

/** Such as a title or a header. */
function hasNoTime(cells: readonly string[]): boolean {
  return cells.length < 2 || cells.slice(0, 2).every((cell) => parseNumber(cell) === null)
}

/** A tab, unless a spreadsheet has saved the file. Null where the text is no label track. */
function separatorOf(text: string): string | null {
  const lines = text.split('\n', 300)
  const fits = (separator: string): boolean => {
    const rows = lines
      .map((line) => roughCells(line, separator))
      .filter((cells) => cells.length > 0 && !isFrequencyRange(cells))
    const first = rows.findIndex((cells) => !hasNoTime(cells))
    // A table with a header is for the guessed columns.
    if (first === -1 || rows.slice(0, first).some((cells) => cells.length > 2)) return false
    const labels = rows.filter((cells) => isLabel(cells, separator))
    return labels.length >= MIN_LABEL_SHARE * (rows.length - first)
  }
  return SEPARATORS.find(fits) ?? null
}

function entryOf({ line, cells: [start, end, ...words] }: Row): Entry {
  const place = `line ${line}`
  return {
    place,
    label: words.join(' '),
    start: numberAt(place, 'the start', start),
    end: numberAt(place, 'the end', end),
  }
}

export const audacity: ScoringFormat = {
  id: 'audacity',
  name: 'Audacity labels',
  recognises: (text) => separatorOf(text) !== null,
  read(text, choices) {
    const rows = splitRows(text, separatorOf(text) ?? '\t').filter(
      ({ cells }) => !isFrequencyRange(cells),
    )
    // Above the labels there may be a title, or lines such as "Patient:" and a number.
    const body = rows.slice(
      rows.findIndex(({ cells }) => cells.length > 2 || parseNumber(cells[0]) !== null),
    )
    const isRemark = (row: Row): boolean => hasNoTime(row.cells) || isCommentOrTotal(row)
    const marks = body.filter((row) => !isRemark(row)).map(entryOf)
    const entries = marks.filter(({ label, start, end }) => label !== '' && end !== start)
    const warnings = leftOutWarnings(body.filter(isRemark))
    if (entries.length < marks.length) {
      warnings.push(
        `Left out ${marks.length - entries.length} of the labels, for having no name or no length.`,
      )
    }
    return assemble({ kind: 'labels', format: this.id, entries, warnings }, choices)
  },
}
