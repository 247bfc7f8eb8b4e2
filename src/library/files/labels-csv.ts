// Stertor's own CSV of labels, also after a spreadsheet has saved it again.
import { FormatError } from '../../core/errors'
import type { ByteSource } from '../../core/formats/byte-source'
import { fold } from '../../core/formats/fold'
import { parseNumber } from '../../core/formats/table/numbers'
import { splitRecords } from '../../core/formats/table/records'
import { isCommentOrTotal, roughCells, separatorOfHeader } from '../../core/formats/table/rows'
import { LABEL_ORIGINS, MAX_NOTE_LENGTH, type Label } from '../../core/labels/edit'
import { MAX_LABELS_BYTES, MAX_LABELS_LINES, MAX_LABELS_RATERS } from '../../core/limits'
import { MAX_LINE_LENGTH, checkLimit } from '../../core/limits'
import { toInterval, type SampleRange } from '../../core/model/audio'
import type { Interval } from '../../core/time/interval'
import { MAX_NAME_LENGTH, counted } from '../../core/words'
import { cellText } from './csv'
import { checkLines, decodeText } from './decode-text'
import { looksLikeXlsx, sheetsOfXlsx } from './xlsx'

const HEAD_BYTES = 65_536

const EXPORT_AGAIN = 'Export one night’s labels again.'
const LINE_LIMIT = { lines: MAX_LABELS_LINES, advice: EXPORT_AGAIN }

const STATUSES = ['label', 'adjudicated', 'proposal'] as const

const YES = /^(1( 0+)?|true|yes|y|x|wahr|ja|vrai|oui|vero|si|verdadero|dogru|evet)$/
const NO = /^(0( 0+)?|false|no|n|falsch|nein|faux|non|falso|yanlis|hayir|)$/

export interface LabelRow extends SampleRange {
  /** "line 12", for a message. */
  place: string
  status: (typeof STATUSES)[number]
  label: Label & { class: string }
  rater: string
  study: string
  /** On the axis of the export. */
  times: Interval
}

function isHeader(cells: readonly string[]): boolean {
  const names = cells.map(fold)
  return names.includes('start sample') && names.includes('end sample')
}

function tooLong(place: string, what: string, limit: number): FormatError {
  const most = counted(limit, 'character')
  return new FormatError(`${place} has a ${what} of over ${most}, which is the limit. Shorten it.`)
}

function rowOf(place: string, cell: (column: string) => string): LabelRow {
  const fault = (column: string, wanted: string): FormatError =>
    new FormatError(`${place} has "${cell(column)}" as its ${column}. Make it ${wanted}.`)
  const word = (column: string): string => fold(cell(column))
  const flag = (column: string): boolean => {
    if (!YES.test(word(column)) && !NO.test(word(column))) throw fault(column, '1 or 0')
    return YES.test(word(column))
  }
  const sample = (column: string): number => {
    const text = cell(column).trim()
    const isGrouped = /^[1-9]\d{0,2}([.,'’\s]\d{3})+$/.test(text)
    // A spreadsheet that writes an exponent has dropped digits.
    const value = /e/i.test(text) ? null : parseNumber(isGrouped ? text.replace(/\D/g, '') : text)
    if (value === null || !Number.isInteger(value)) throw fault(column, 'a whole number')
    return value
  }

  if (cell('rater').trim().length > MAX_NAME_LENGTH) throw tooLong(place, 'rater', MAX_NAME_LENGTH)
  if (cell('note').length > MAX_NOTE_LENGTH) throw tooLong(place, 'note', MAX_NOTE_LENGTH)
  // A name with a lost letter would become another rater.
  const garbled = ['rater', 'note'].find((column) => cell(column).includes('\uFFFD'))
  if (garbled) throw fault(garbled, 'whole again, and save the file as UTF-8')

  const stated = STATUSES.find((status) => status === word('status'))
  if (!stated) throw fault('status', `one of: ${STATUSES.join(', ')}`)
  // Whoever typed another class over a proposal meant it as a label.
  const isCorrected = stated === 'proposal' && ![word('class'), ''].includes(word('proposal'))
  const origin = LABEL_ORIGINS.find((known) => fold(known) === word('origin'))
  const samples = { startSample: sample('start_sample'), endSample: sample('end_sample') }
  const [start, end] = [cell('start'), cell('end')].map((text) => parseNumber(text) ?? NaN)
  return {
    place,
    ...samples,
    status: isCorrected ? 'label' : stated,
    label: {
      class: cell('class').trim(),
      unsure: flag('unsure'),
      note: cell('note'),
      origin: isCorrected ? 'rater' : (origin ?? 'rater'),
      bulk: flag('bulk'),
      blind: flag('blind'),
    },
    rater: cell('rater').trim(),
    study: word('study'),
    times: word('axis') === 'psg' && start < end ? { start, end } : toInterval(samples),
  }
}

function rowsOf(text: string, separator: string): LabelRow[] {
  const lines = text.split('\n')
  const headerAt = lines.findIndex((line) => isHeader(roughCells(line, separator)))
  const columns = roughCells(lines[headerAt], separator).map(fold)
  const missing = ['class', 'status'].find((column) => !columns.includes(column))
  if (missing) throw new FormatError(`it has lost its column "${missing}". Export it again.`)

  const records = splitRecords(lines.fill('', 0, headerAt + 1).join('\n'), separator)
  if (!records) throw new FormatError(`a quotation mark in it is never closed. ${EXPORT_AGAIN}`)
  const rows = records.flatMap(({ line, cells: written }) => {
    if (written.some(({ length }) => length > MAX_LINE_LENGTH))
      throw tooLong(`line ${line}`, 'cell', MAX_LINE_LENGTH)
    const cells = written.map((cell) => cell.trimStart())
    const filled = cells.filter(Boolean)
    const isRemark = filled.length < 2 && parseNumber(filled.at(0) ?? '') === null
    if (isRemark || isHeader(cells) || isCommentOrTotal({ line, cells })) return []
    if (cells.slice(columns.length).some(Boolean)) {
      throw new FormatError(
        `line ${line} has more cells than there are columns. Put its text in quotation marks.`,
      )
    }
    return rowOf(`line ${line}`, (column) => cellText(cells[columns.indexOf(fold(column))] ?? ''))
  })
  const raters = new Set(rows.flatMap(({ rater }) => rater || []))
  checkLimit(raters.size, MAX_LABELS_RATERS, 'raters', 'Check that its columns are in place.')
  return rows
}

/** Null where the file is something else. Of such a text, only the head is read. */
export function readLabelsCsv(source: ByteSource): LabelRow[] | null {
  const head = source.read(0, HEAD_BYTES)
  const isWorkbook = looksLikeXlsx(head)
  for (const start of isWorkbook ? sheetsOfXlsx(source) : [decodeText(head) ?? '']) {
    // Most files are not this, and finding a header is slow.
    const separator = /start.?sample/i.test(start) && separatorOfHeader(start, isHeader)
    if (!separator) continue
    checkLimit(source.size, MAX_LABELS_BYTES, 'MB', EXPORT_AGAIN)
    if (isWorkbook) checkLines(start, LINE_LIMIT)
    const text = isWorkbook ? start : decodeText(source.read(0, source.size), LINE_LIMIT)
    if (text === null || !separatorOfHeader(text, isHeader)) {
      throw new FormatError('it is partly damaged. Copy or export it again.')
    }
    return rowsOf(text, separator)
  }
  return null
}
