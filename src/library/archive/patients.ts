// Who is who in an archive. Folders may bear real names, so no pseudonym is ever made from a name.
import { dirname, resolve } from 'node:path'
import { nameOfNight, type PatientRule } from '../../core/archive/queue'
import { FormatError, UserError } from '../../core/errors'
import { readTable, separatorOfHeader } from '../../core/formats/table/rows'
import { MAX_ARCHIVE_LIST_BYTES, MAX_ARCHIVE_LIST_LINES } from '../../core/limits'
import { MAX_NAME_LENGTH, counted } from '../../core/words'
import { cellText } from '../files/csv'
import { decodeText } from '../files/decode-text'
import { FileError, blaming } from '../files/file-errors'
import { readWhole } from '../files/read-whole'
import { fileSource, fingerprint } from '../files/file-source'
import { checkpoint, type Job } from '../job'
import type { Library } from '../store/library'
import { commonPlace, foldersOf } from './folders'

const LINE_LIMIT = { lines: MAX_ARCHIVE_LIST_LINES, advice: 'Shorten the list.' }
const COLUMNS = ['path', 'patient']

type Nights = readonly (readonly string[])[]

function someOf(nights: Nights): string {
  const names = nights.slice(0, 3).map((paths) => nameOfNight({ paths: [...paths] }))
  return `${counted(nights.length, 'night')} (${names.join(', ')}${nights.length > 3 ? ', …' : ''})`
}

/** A Mac spells the accents of a file's name otherwise than a spreadsheet does. */
function placeKey(path: string): string {
  return path.normalize('NFC')
}

/** Each listed place, with its pseudonym. */
function readPatientList(path: string, archive: string): Map<string, string> {
  const isHeader = (cells: string[]): boolean =>
    COLUMNS.every((column) => cells.some((cell) => cell.toLowerCase() === column))
  const text = decodeText(readWhole(path, MAX_ARCHIVE_LIST_BYTES, 'a list of patients'), LINE_LIMIT)
  if (text === null || separatorOfHeader(text, isHeader) === null) {
    throw new FormatError(
      'it is not a CSV list of patients. Its first line must name these columns: path, patient.',
    )
  }
  const { headers, rows } = readTable(text, isHeader)
  const columns = COLUMNS.map((column) =>
    headers.findIndex((cell) => cell.toLowerCase() === column),
  )
  const patients = new Map<string, string>()
  for (const { line, cells } of rows) {
    const [place, patient] = columns.map((column) => cellText(cells.at(column) ?? ''))
    if (place === '' || patient === '' || patient.length > MAX_NAME_LENGTH) {
      throw new FormatError(
        `line ${line} needs a path, and a pseudonym of up to ${MAX_NAME_LENGTH} characters. Mend it.`,
      )
    }
    // A list that was written on Windows has backslashes.
    const key = placeKey(resolve(archive, place.replaceAll('\\', '/')))
    if ((patients.get(key) ?? patient) !== patient)
      throw new FormatError(`line ${line} gives "${place}" to a second patient. Mend it.`)
    patients.set(key, patient)
  }
  return patients
}

function patientsByList(path: string, archive: string, nights: Nights): string[] {
  const listed = blaming(path, () => readPatientList(path, archive))
  const patientOf = (file: string): string[] =>
    [file, ...foldersOf(file)].flatMap((place) => listed.get(placeKey(place)) ?? []).slice(0, 1)
  const found = nights.map((paths) => [...new Set(paths.flatMap(patientOf))])
  const unclear = nights.filter((_, i) => found[i].length !== 1)
  if (unclear.length > 0) {
    throw new FileError(
      path,
      `it gives no patient, or two, for ${someOf(unclear)}. Give each a line, with its path from ${archive}.`,
    )
  }
  return found.flat()
}

/** Where each study's first file lay, with its patient. */
function placesInLibrary({ db }: Library): [string, string][] {
  const query = `SELECT coalesce(sound ->> '$.parts[0].path', sources ->> '$[0].path', ''), patient
    FROM studies JOIN study_contents ON study_id = id ORDER BY patient DESC`
  return db.prepare(query).raw().all() as [string, string][]
}

/** From the content of the largest file, so it is the same on every machine and gives no name away. */
function pseudonymFrom(paths: readonly string[]): string | undefined {
  const sources = paths.flatMap((path) => {
    try {
      const source = fileSource(path)
      source.read(0, 1)
      return [source]
    } catch (error) {
      if (error instanceof FileError) return []
      throw error
    }
  })
  const largest = sources.sort((a, b) => b.size - a.size).at(0)
  return largest && `P-${fingerprint(largest).slice(0, 12).toUpperCase()}`
}

async function patientsByFolder(
  library: Library | null,
  archive: string,
  nights: Nights,
  job: Job,
): Promise<(string | undefined)[]> {
  const folderOf = (path: string): string =>
    foldersOf(path).find((folder) => folder !== archive && dirname(folder) === archive) ?? ''
  const folders = nights.map(([first]) => folderOf(first))
  const unclear = nights.filter(
    (paths, i) => folders[i] === '' || paths.some((path) => folderOf(path) !== folders[i]),
  )
  if (unclear.length > 0) {
    throw new UserError(
      `${archive}: no one folder in it holds all the files of ${someOf(unclear)}. Move them into their patient’s folder, or use a list of patients.`,
    )
  }
  const files = new Map(folders.map((folder): [string, string[]] => [folder, []]))
  nights.forEach((paths, i) => files.get(folders[i])?.push(...paths))
  // A patient's later nights join the earlier ones, under whatever pseudonym those now have.
  const known = new Map(
    (library ? placesInLibrary(library) : []).map(([path, patient]) => [folderOf(path), patient]),
  )
  const patients = new Map<string, string | undefined>()
  for (const [folder, paths] of files) {
    job.report('Naming the patients', patients.size / files.size)
    await checkpoint(job)
    patients.set(folder, known.get(folder) ?? pseudonymFrom(paths))
  }
  return folders.map((folder) => patients.get(folder))
}

/** Each night's pseudonym. Refuses a rule that leaves a night in doubt: splits are by patient. */
export async function patientsOf(
  library: Library | null,
  given: readonly string[],
  nights: Nights,
  rule: PatientRule,
  job: Job,
): Promise<(string | undefined)[]> {
  const archive = commonPlace(given.map((path) => resolve(path)))
  if (archive === undefined)
    throw new UserError('These nights lie on several drives. Import one drive’s at a time.')
  return rule.by === 'list'
    ? patientsByList(rule.path, archive, nights)
    : patientsByFolder(library, archive, nights, job)
}
