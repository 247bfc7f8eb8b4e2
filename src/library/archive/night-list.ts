// An archive as a file with a night on each line, so that a scheduler's job needs only a number.
import { dirname, resolve } from 'node:path'
import type { NightToImport } from '../../core/archive/queue'
import { MAX_ARCHIVE_LIST_BYTES, MAX_ARCHIVE_LIST_LINES } from '../../core/limits'
import { checkLimit, occurrences } from '../../core/limits'
import { counted } from '../../core/words'
import { FileError, blaming } from '../files/file-errors'
import { readWhole } from '../files/read-whole'
import { writeWholeFile } from '../files/write-file'
import { nightSchema } from './schemas'

/** In JSON, no file's name can break a line. */
export function writeNightList(path: string, nights: readonly NightToImport[]): void {
  writeWholeFile(
    path,
    nights.map((night) => `${JSON.stringify(night)}\n`),
  )
}

/** `line` counts from 1. */
export function readListedNight(path: string, line: number): NightToImport {
  const text = readWhole(path, MAX_ARCHIVE_LIST_BYTES, 'a list of nights').toString()
  blaming(path, () =>
    checkLimit(occurrences(text, '\n'), MAX_ARCHIVE_LIST_LINES, 'lines', 'Split the list.'),
  )
  const lines = text.match(/[^\n]*\n|[^\n]+/g) ?? []
  if (line > lines.length)
    throw new FileError(path, `it has ${counted(lines.length, 'line')}, and no line ${line}.`)
  try {
    const { paths, choices } = nightSchema.parse(JSON.parse(lines[line - 1]))
    return { paths: paths.map((file) => resolve(dirname(path), file)), choices }
  } catch {
    throw new FileError(
      path,
      `line ${line} is no night. Write the list again, with stertor nights.`,
    )
  }
}
