import { parseNumber } from '../table/numbers'
import { roughCells, SEPARATORS, splitRows } from '../table/rows'
import { assemble } from './assemble'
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
  // Three columns of numbers are a signal, unless they are written as Audacity writes them.
  const hasName = parseNumber(cells[2] ?? '0') === null
  const isOwnForm = separator === '\t' && /[.,]\d{6}/.test(cells[0]) && !/[.,]/.test(cells[2] ?? '')
  return cells.length <= 3 && end >= start && (hasName || isOwnForm)
}

/** A tab, unless a spreadsheet has saved the file. Null where the text is no label track. */
function separatorOf(text: string): string | null {
  const lines = text.split('\n', 300)
  const fits = (separator: string): boolean => {
    const rows = lines
      .map((line) => roughCells(line, separator))
      .filter((cells) => cells.length > 0 && !isFrequencyRange(cells))
    const first = rows.findIndex((cells) => cells.length > 1)
    const labels = rows.filter((cells) => isLabel(cells, separator))
    // A table with a header is for the guessed columns.
    return (
      first !== -1 &&
      labels[0] === rows[first] &&
      labels.length >= MIN_LABEL_SHARE * (rows.length - first)
    )
  }
  return SEPARATORS.find(fits) ?? null
}

export const audacity: ScoringFormat = {
  id: 'audacity',
  name: 'Audacity labels',
  recognises: (text) => separatorOf(text) !== null,
  read(text, choices) {
    const rows = splitRows(text, separatorOf(text) ?? '\t').filter(
      ({ cells }) => !isFrequencyRange(cells),
    )
    const body = rows.slice(rows.findIndex(({ cells }) => cells.length > 1))
    const marks = body
      .filter(({ cells }) => cells.length > 1)
      .map(({ line, cells: [start, end, ...words] }) => {
        const place = `line ${line}`
        return {
          place,
          label: words.join(' '),
          start: numberAt(place, 'the start', start),
          end: numberAt(place, 'the end', end),
        }
      })
    const entries = marks.filter(({ label, start, end }) => label !== '' && end !== start)
    const warnings = leftOutWarnings(
      body.filter(({ cells }) => cells.length === 1).map(({ line }) => line),
    )
    if (entries.length < marks.length) {
      warnings.push(
        `Left out ${marks.length - entries.length} of the labels, for having no name or no length.`,
      )
    }
    return assemble({ kind: 'labels', format: this.id, entries, warnings }, choices)
  },
}
