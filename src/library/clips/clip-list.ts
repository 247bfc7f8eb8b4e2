import { realpathSync } from 'node:fs'
import { dirname, isAbsolute, relative, resolve, sep } from 'node:path'
import { FormatError } from '../../core/errors'
import { splitRecords, type Row } from '../../core/formats/table/records'
import { isCommentOrTotal, separatorOfHeader } from '../../core/formats/table/rows'
import { MAX_CLIP_LIST_BYTES, MAX_CLIP_LIST_LINES, MAX_MEMBERS } from '../../core/limits'
import { checkLimit } from '../../core/limits'
import { cellText } from '../files/csv'
import { decodeText } from '../files/decode-text'
import { FileError, blaming } from '../files/file-errors'
import { readWhole } from '../files/read-whole'

const LINE_LIMIT = { lines: MAX_CLIP_LIST_LINES, advice: 'Shorten the list.' }

export interface Clip {
  /** As the list has it. */
  file: string
  path: string
}

export interface LabelledClip extends Clip {
  label: string
  /** The patient or the recording. */
  source: string
}

function columnName(cell: string): string {
  return cell.trim().toLowerCase()
}

function isHeader(cells: readonly string[]): boolean {
  return cells.map(columnName).includes('file')
}

/** Leaves out empty rows. */
function rowsOf(text: string): Row[] {
  const rows = splitRecords(text, separatorOfHeader(text, isHeader) ?? ',')
  if (!rows)
    throw new FormatError('a quotation mark in it is never closed. Mend it, or export it anew.')
  return rows.filter(({ cells }) => cells.some((cell) => cell.trim() !== ''))
}

/** A clip may be called `#1.wav` or `total.wav`, so a row that names a file is no remark. */
function isRemark(row: Row): boolean {
  return isCommentOrTotal(row) && !row.cells.some((cell) => /\.[a-z]\w{1,3}\s*$/i.test(cell))
}

/** Each row's cells under `columns`, none of them empty. */
function readColumns(path: string, columns: readonly string[]): string[][] {
  const advice = `Its header must name these columns: ${columns.join(', ')}.`
  return blaming(path, () => {
    const text = decodeText(readWhole(path, MAX_CLIP_LIST_BYTES, 'a list of clips'), LINE_LIMIT)
    if (text === null) throw new FormatError(`it is not a CSV list of clips. ${advice}`)
    const all = rowsOf(text)
    const header = all.findIndex(({ cells }) => isHeader(cells))
    const names = all[header]?.cells.map(columnName) ?? []
    const missing = columns.find((column) => !names.includes(column))
    if (missing) throw new FormatError(`it has no column "${missing}". ${advice}`)
    const places = columns.map((column) => names.indexOf(column))
    // Lists that were joined repeat their header.
    const rows = all
      .slice(header + 1)
      .filter((row) => !isRemark(row) && !isHeader([row.cells[names.indexOf('file')] ?? '']))
    if (rows.length === 0) throw new FormatError('it lists no clips. Add a line for each.')
    checkLimit(rows.length, MAX_MEMBERS, 'clips', LINE_LIMIT.advice)
    return rows.map(({ line, cells }) =>
      places.map((place) => {
        const cell = cellText(cells.at(place)?.trim() ?? '')
        const fault = (what: string): FormatError =>
          new FormatError(`line ${line} has ${what}. Mend it, or remove the line.`)
        if (cell === '') throw fault(`no ${names[place]}`)
        if (/[\0\uFFFD]/.test(cell)) throw fault(`a damaged letter in its ${names[place]}`)
        return cell
      }),
    )
  })
}

function clipAt(listPath: string, file: string): Clip {
  // A list that was written on Windows has backslashes.
  return { file, path: resolve(dirname(listPath), file.replaceAll('\\', '/')) }
}

export function readClipList(path: string): Clip[] {
  return readColumns(path, ['file']).map(([file]) => clipAt(path, file))
}

/** The user's own list, whose clips may lie anywhere. */
export function readTrainingList(path: string): LabelledClip[] {
  return readColumns(path, ['file', 'label', 'source']).map(([file, label, source]) => ({
    ...clipAt(path, file),
    label,
    source,
  }))
}

function isWithin(folder: string, path: string): boolean {
  const way = relative(folder, path)
  return !isAbsolute(way) && way.split(sep)[0] !== '..'
}

/** A set may come from a stranger, and must not draw this workstation's other recordings into itself. */
export function readLabelledClips(listPath: string): LabelledClip[] {
  const clips = readTrainingList(listPath)
  const folder = resolve(dirname(listPath))
  const real = (path: string): string => blaming(path, () => realpathSync.native(path))
  const realFolder = real(folder)
  // By its name first: on Windows, a mere look at `\\host\share` opens a connection.
  const stray = clips.find(
    ({ path }) => !isWithin(folder, path) || !isWithin(realFolder, real(path)),
  )
  if (!stray) return clips
  throw new FileError(
    listPath,
    `"${stray.file}" lies outside the list’s folder, or is a link that leads out of it. Put a copy of the clip there, or move the list to a folder that holds all its clips.`,
  )
}
