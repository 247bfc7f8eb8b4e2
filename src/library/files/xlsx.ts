import { stringify } from 'csv-stringify/sync'
import { Unzip, UnzipInflate } from 'fflate'
import { FormatError } from '../../core/errors'
import type { ByteSource } from '../../core/formats/byte-source'
import {
  attributeOf,
  checkXmlSize,
  elementsAt,
  parseXml,
  textAt,
  type XmlElement,
} from '../../core/formats/scoring/xml'
import { SPREADSHEET_DAY_OF_1970 } from '../../core/formats/table/stamps'
import { MAX_WORKBOOK_BYTES, MAX_WORKBOOK_SHEETS, checkLimit } from '../../core/limits'
import { formatTimeOfDay, formatWallClock, SECONDS_PER_DAY } from '../../core/time/wall-clock'

const SAVE_LESS = 'Save the sheet of events alone, or as CSV.'

/** Deflate packs a thousandfold at most, so one such step cannot go far past the limit. */
const STEP_BYTES = 4096

const MAX_COLUMNS = 256
const MAX_ROWS = 2 ** 20

const WANTED_PART = /^xl\/(workbook|styles|sharedStrings|worksheets\/[^/]+)\.xml$/i

/** The days from a workbook's day 0 to 1970, in its two calendars. */
const DAYS_TO_1970 = { from1900: SPREADSHEET_DAY_OF_1970, from1904: SPREADSHEET_DAY_OF_1970 - 1462 }

type CellStyle = 'number' | 'time' | 'date'

interface Workbook {
  sharedStrings: string[]
  styles: CellStyle[]
  daysTo1970: number
}

function checkSize(bytes: number): void {
  checkLimit(bytes, MAX_WORKBOOK_BYTES, 'MB as a workbook', SAVE_LESS)
}

/** `head` is the start of a file. A workbook is a zip archive that begins with parts like these. */
export function looksLikeXlsx(head: Uint8Array): boolean {
  const text = Buffer.from(head).toString('latin1')
  return text.startsWith('PK\x03\x04') && /xl\/(workbook|worksheets|_rels|styles|theme)/.test(text)
}

/** Counts what comes out, since the sizes that an archive states may be false. */
function unpack(source: ByteSource): Map<string, XmlElement> {
  const parts = new Map<string, string>()
  let sheetCount = 0
  let unpackedBytes = 0
  let unfinished = 0
  const archive = new Unzip((file) => {
    if (!WANTED_PART.test(file.name)) return
    if (/worksheets/i.test(file.name)) sheetCount++
    checkLimit(sheetCount, MAX_WORKBOOK_SHEETS, 'sheets', SAVE_LESS)
    const chunks: Uint8Array[] = []
    unfinished++
    file.ondata = (error, chunk, isLast) => {
      if (error) throw error
      checkSize((unpackedBytes += chunk.length))
      chunks.push(chunk)
      if (!isLast) return
      parts.set(file.name.toLowerCase(), Buffer.concat(chunks).toString())
      unfinished--
    }
    file.start()
  })
  archive.register(UnzipInflate)
  const damaged = new FormatError('it is a damaged workbook. Copy or save it again.')
  try {
    for (let offset = 0; offset < source.size; offset += STEP_BYTES) {
      archive.push(source.read(offset, STEP_BYTES), offset + STEP_BYTES >= source.size)
    }
  } catch (error) {
    throw error instanceof FormatError ? error : damaged
  }
  if (unfinished > 0 || !parts.has('xl/workbook.xml')) throw damaged
  checkXmlSize([...parts.values()].join(''))
  return new Map([...parts].map(([name, text]) => [name, parseXml(text)]))
}

function styleOf(id: number, code: string | undefined): CellStyle {
  if (code === undefined) {
    if ((id >= 14 && id <= 17) || id === 22) return 'date'
    return (id >= 18 && id <= 21) || (id >= 45 && id <= 47) ? 'time' : 'number'
  }
  const letters = code.slice(0, 255).replace(/"[^"]*"|\\.|\[(?![hms]+\])[^\]]*\]/gi, '')
  if (/[dy]/i.test(letters)) return 'date'
  return /[hs]/i.test(letters) ? 'time' : 'number'
}

function stylesOf(sheet: XmlElement): CellStyle[] {
  const codes = new Map(
    elementsAt(sheet, 'numfmts', 'numfmt').map((format) => [
      attributeOf(format, 'numfmtid'),
      attributeOf(format, 'formatcode'),
    ]),
  )
  return elementsAt(sheet, 'cellxfs', 'xf')
    .map((style) => attributeOf(style, 'numfmtid'))
    .map((id) => styleOf(Number(id), codes.get(id)))
}

/** Plain, or in runs with their own fonts. */
function stringOf(item: XmlElement): string {
  return [...elementsAt(item, 't'), ...elementsAt(item, 'r', 't')].map(({ text }) => text).join('')
}

/** With its seconds, even where the sheet does not show them. */
function clockText(days: number, style: CellStyle, daysTo1970: number): string {
  const clock = Math.round((days - daysTo1970) * SECONDS_PER_DAY * 1000) / 1000
  // Times that run past midnight are kept as a day and a bit.
  if (days < 32) return formatTimeOfDay(clock, 3)
  const text = formatWallClock(clock)
  return style === 'date' && Number.isInteger(days) ? text.slice(0, 10) : text
}

function cellText(cell: XmlElement, { sharedStrings, styles, daysTo1970 }: Workbook): string {
  const [type, value] = [attributeOf(cell, 't'), textAt(cell, 'v')]
  if (type === 's') return sharedStrings[Number(value)] ?? ''
  if (type === 'inlineStr') return elementsAt(cell, 'is').map(stringOf).join('')
  const style = styles[Number(attributeOf(cell, 's'))] ?? 'number'
  const number = value === '' || (type !== '' && type !== 'n') ? NaN : Number(value)
  if (style !== 'number' && number >= 0 && number < 1e6) return clockText(number, style, daysTo1970)
  // A fourth decimal keeps 1.250 from being taken for a number with a thousands mark.
  return Number.isFinite(number) ? String(number).replace(/\.\d{3}$/, '$&0') : value
}

function columnOf(reference: string): number | null {
  const letters = /^[A-Z]{1,3}/.exec(reference)?.[0]
  return letters
    ? [...letters].reduce((n, letter) => 26 * n + letter.charCodeAt(0) - 64, 0) - 1
    : null
}

/** Each sheet as tab-separated text, whose lines are numbered like the sheet's rows. */
export function sheetsOfXlsx(source: ByteSource): string[] {
  checkSize(source.size)
  const parts = unpack(source)
  const within = (name: string, ...path: string[]): XmlElement[] => {
    const root = parts.get(name)
    return root ? elementsAt(root, ...path) : []
  }
  const is1904 = within('xl/workbook.xml', 'workbookpr').some((properties) =>
    /^(1|true)$/.test(attributeOf(properties, 'date1904')),
  )
  const workbook: Workbook = {
    sharedStrings: within('xl/sharedstrings.xml', 'si').map(stringOf),
    styles: within('xl/styles.xml').flatMap(stylesOf),
    daysTo1970: is1904 ? DAYS_TO_1970.from1904 : DAYS_TO_1970.from1900,
  }

  let characters = 0
  const textOf = (name: string): string => {
    const lines: string[] = []
    for (const row of within(name, 'sheetdata', 'row')) {
      const cells: string[] = []
      for (const cell of elementsAt(row, 'c')) {
        const column = columnOf(attributeOf(cell, 'r')) ?? cells.length
        if (column >= MAX_COLUMNS) continue
        const text = cellText(cell, workbook)
        // One long string may be used by every cell.
        checkSize((characters += text.length + Math.max(0, column - cells.length)))
        cells[column] = text.replace(/[\t\r\n]/g, ' ')
      }
      const number = Math.min(Number(attributeOf(row, 'r')) || 0, MAX_ROWS)
      characters += Math.max(0, number - lines.length)
      while (lines.length < number - 1) lines.push('')
      lines.push(stringify([Array.from(cells)], { delimiter: '\t', eof: false }))
    }
    checkSize(characters)
    return lines.join('\n').trimEnd()
  }
  return [...parts.keys()]
    .filter((name) => name.startsWith('xl/worksheets/'))
    .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }))
    .map(textOf)
}
