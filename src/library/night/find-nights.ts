import { readdirSync, realpathSync, statSync } from 'node:fs'
import { basename, dirname, extname, join, parse, resolve, sep } from 'node:path'
import { UserError } from '../../core/errors'
import type { Scoring, ScoringChoices } from '../../core/formats/scoring/scoring'
import type { SkippedFile } from '../../core/model/import'
import { groupIntoNights, type FoundFile } from '../../core/night/group-files'
import { wallClockOf } from '../../core/time/wall-clock'
import { isBundle } from '../bundles/merge-bundle'
import { FileError, blame, blaming } from '../files/file-errors'
import { BUNDLE, OWN_LABELS, isOwnExport } from '../files/own-export'
import {
  ForeignFileError,
  noSound,
  recogniseFile,
  tableOf,
  type MediaFile,
  type NightFile,
} from '../files/recognise'
import { checkpoint, type Job } from '../job'
import { compareNames } from '../media/order-parts'
import { originalOf } from './doubles'
import { mayBeScoring } from './open-night'

const MAX_FILES = 20_000

const UNPLACED = 'it is not clear to which night it belongs. Add it to its night by hand.'
const UNRELATED_TABLE = 'it is a table with no known event or stage. If it is a scoring, name it.'

export interface FoundNights {
  /** Each night's paths. */
  nights: string[][]
  skipped: SkippedFile[]
}

/** The app shows a doubtful table, so that its columns can be corrected. A script cannot. */
type DoubtfulTables = 'keep' | 'skip'

type Found = FoundFile & { path: string }

function isFolder(path: string): boolean {
  return blaming(path, () => statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false)
}

/** Hidden files are left out: macOS writes one beside each file on a lab's drive. */
function filesUnder(paths: readonly string[], skipped: SkippedFile[]): string[] {
  const files = new Set<string>()
  const visited = new Set<string>()
  const add = (path: string): void => {
    if (files.size > MAX_FILES) return
    try {
      if (!isFolder(path)) return void files.add(path)
      if (visited.has(realpathSync(path))) return
      visited.add(realpathSync(path))
      for (const name of readdirSync(path)) if (!name.startsWith('.')) add(join(path, name))
    } catch (error) {
      const blamed = blame(path, error)
      if (!(blamed instanceof FileError)) throw blamed
      skipped.push({ path, why: blamed.why, isDamaged: false })
    }
  }
  for (const path of paths) {
    add(resolve(path))
    if (files.size > MAX_FILES) {
      throw new FileError(
        path,
        `it holds over ${MAX_FILES} files. Choose the folder of the nights.`,
      )
    }
  }
  return [...files].sort(compareNames)
}

function placeOf(path: string): Pick<Found, 'path' | 'folders' | 'name'> {
  return { path, folders: dirname(path).split(sep), name: parse(path).name }
}

function foundOf(file: NightFile): Found {
  const place = { ...placeOf(file.path), kind: file.kind }
  if (file.kind === 'media')
    return { ...place, start: file.probe.start, duration: file.probe.estimatedSeconds }
  const { start, duration } = file.kind === 'psg' ? file.recording : file.scoring
  const kind = file.kind === 'psg' && mayBeScoring(file) ? 'scoring' : file.kind
  return { ...place, kind, start: wallClockOf(start), duration }
}

function isUnrelatedTable({ table, events, stages }: Scoring): boolean {
  return table !== undefined && stages.length === 0 && events.every(({ type }) => type === 'other')
}

function checkUsable(file: NightFile, tables: DoubtfulTables): void {
  if (file.kind === 'media' && file.probe.tracks.length === 0) throw noSound(file.path)
  if (file.kind !== 'scoring') return
  if (isOwnExport(file.scoring)) throw new ForeignFileError(file.path, OWN_LABELS)
  if (tables === 'skip' && isUnrelatedTable(file.scoring))
    throw new ForeignFileError(file.path, UNRELATED_TABLE)
}

/** Looks into files and folders, and sorts what they hold into nights. Nothing is changed. */
export async function findNights(
  paths: readonly string[],
  choices: ScoringChoices,
  job: Job,
  tables: DoubtfulTables = 'keep',
): Promise<FoundNights> {
  const skipped: SkippedFile[] = []
  const files = filesUnder(paths, skipped)
  const found: Found[] = []
  const media: MediaFile[] = []
  for (const [i, path] of files.entries()) {
    job.report('Looking at the files', i / files.length)
    await checkpoint(job)
    try {
      const file = await recogniseFile(path, choices)
      checkUsable(file, tables)
      if (file.kind === 'media') media.push(file)
      else found.push(foundOf(file))
    } catch (error) {
      if (!(error instanceof FileError)) throw error
      const isTable = tableOf(error) !== undefined
      const isDamaged = !isTable && !(error instanceof ForeignFileError)
      if (!isTable || tables === 'skip') skipped.push({ path, why: error.why, isDamaged })
      else found.push({ ...placeOf(path), kind: 'scoring', start: null, duration: 0 })
    }
  }
  for (const file of media) {
    const original = originalOf(file, media)
    const why = `it seems to be the same recording as ${basename(original?.path ?? '')}.`
    if (original) skipped.push({ path: file.path, why, isDamaged: false })
    else found.push(foundOf(file))
  }

  const { nights, leftOver } = groupIntoNights(found)
  for (const { path } of leftOver) skipped.push({ path, why: UNPLACED, isDamaged: false })
  return { nights: nights.map((night) => night.map(({ path }) => path)), skipped }
}

/** An empty file has no content to go by. It is no loss unless it is named like the night's files. */
function isLoss({ path, isDamaged }: SkippedFile, night: readonly string[]): boolean {
  if (!isDamaged) return false
  const isEmpty = statSync(path, { throwIfNoEntry: false })?.size === 0
  const isAlike = (other: string): boolean => extname(other) === extname(path)
  return !isEmpty || night.length === 0 || night.some(isAlike)
}

/** Files that are named stay as they are. A folder must hold one night, and nothing damaged. */
export async function filesOfOneNight(
  given: readonly string[],
  choices: ScoringChoices,
  job: Job,
): Promise<{ paths: string[]; skipped: SkippedFile[] }> {
  const folders = given.filter(isFolder)
  const bundles = given.filter((path) => !folders.includes(path) && isBundle(path))
  const named = given.filter((path) => !folders.includes(path) && !bundles.includes(path))
  const { nights, skipped } = await findNights([...folders, ...bundles], choices, job, 'skip')
  const lost = skipped.find((file) => isLoss(file, nights.flat()))
  if (lost) {
    throw new FileError(lost.path, `${lost.why} To do without it, name the night’s other files.`)
  }
  if (nights.length > 1) {
    const firsts = nights.slice(0, 3).map((night) => basename(night[0]))
    throw new UserError(
      `${folders.join(', ')}: there seem to be ${nights.length} nights here (${firsts.join(', ')}${nights.length > 3 ? ', …' : ''}). Name one night’s files.`,
    )
  }
  if (nights.length + named.length === 0) {
    const telling = skipped.find(({ path, why }) => why === BUNDLE || path === resolve(given[0]))
    if (telling) throw new FileError(telling.path, telling.why)
    throw new FileError(given[0], 'it holds no video, sound, EDF or scoring. Check the folder.')
  }
  return { paths: [...nights.flat(), ...named], skipped }
}
