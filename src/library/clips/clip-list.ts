import { readFileSync, statSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { parse } from 'csv-parse/sync'
import { FormatError } from '../../core/errors'
import { cellText } from '../files/csv'
import { decodeText } from '../files/decode-text'
import { blaming } from '../files/file-errors'

const MAX_LIST_BYTES = 256 * 2 ** 20
const SEPARATORS = [',', ';', '\t']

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

interface ParsedRow {
  record: string[]
  info: { lines: number }
}

function parseRows(text: string): ParsedRow[] {
  const [header] = text.trimStart().split(/[\r\n]/, 1)
  try {
    return parse(text, {
      delimiter: SEPARATORS.find((separator) => header.includes(separator)) ?? ',',
      record_delimiter: ['\r\n', '\n', '\r'],
      bom: true,
      info: true,
      relax_column_count: true,
      relax_quotes: true,
      skip_records_with_empty_values: true,
    }) as unknown as ParsedRow[]
  } catch {
    throw new FormatError('a quotation mark in it is never closed. Mend it, or export it anew.')
  }
}

/** Each row's cells under `columns`, none of them empty. */
function readColumns(path: string, columns: readonly string[]): string[][] {
  const advice = `Its first line must name these columns: ${columns.join(', ')}.`
  return blaming(path, () => {
    const text = statSync(path).size > MAX_LIST_BYTES ? null : decodeText(readFileSync(path))
    if (text === null) throw new FormatError(`it is not a CSV list of clips. ${advice}`)
    const rows = parseRows(text)
    const names = rows.shift()?.record.map((name) => name.trim().toLowerCase()) ?? []
    const missing = columns.find((column) => !names.includes(column))
    if (missing) throw new FormatError(`it has no column "${missing}". ${advice}`)
    if (rows.length === 0) throw new FormatError('it lists no clips. Add a line for each.')
    return rows.map(({ record, info }) =>
      columns.map((column) => {
        const cell = cellText(record.at(names.indexOf(column))?.trim() ?? '')
        if (cell !== '') return cell
        throw new FormatError(
          `line ${info.lines} has no ${column}. Fill it in, or remove the line.`,
        )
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

export function readLabelledClips(path: string): LabelledClip[] {
  return readColumns(path, ['file', 'label', 'source']).map(([file, label, source]) => ({
    ...clipAt(path, file),
    label,
    source,
  }))
}
