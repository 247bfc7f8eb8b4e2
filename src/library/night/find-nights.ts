import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs'
import { basename, dirname, extname, join, parse, resolve, sep } from 'node:path'
import { UserError } from '../../core/errors'
import type { Scoring, ScoringChoices } from '../../core/formats/scoring/scoring'
import { MAX_FOLDER_FILES } from '../../core/limits'
import type { FileKind, SkippedFile } from '../../core/model/import'
import { groupIntoNights, type FoundFile } from '../../core/night/group-files'
import { wallClockOf } from '../../core/time/wall-clock'
import { counted } from '../../core/words'
import { commonPlace, foldersOf } from '../archive/folders'
import { BUNDLE_ENDING } from '../bundles/manifest'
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

const UNPLACED = 'it is not clear to which night it belongs. Add it to its night by hand.'
const NO_BUNDLE = 'it lies among bundles, and is none.'
const UNRELATED_TABLE = 'it is a table with no known event or stage. If it is a scoring, name it.'

const byPath = new Intl.Collator('en', { numeric: true })

export interface FoundNights {
  /** Each night's paths. Among several nights, a damaged file stays with its own. */
  nights: string[][]
  /** Empty where there are nights too: a bundle beside a night's files was exported from it. */
  bundles: string[]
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
  const isTooMany = (): boolean => files.size + visited.size > MAX_FOLDER_FILES
  const add = (path: string): void => {
    if (isTooMany()) return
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
    if (isTooMany()) {
      throw new FileError(
        path,
        `it holds over ${counted(MAX_FOLDER_FILES, 'file')} and folders. Choose the folder of the nights.`,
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

/** An empty file has no content to go by. It is no loss unless it is named like the nights' files. */
function lossesAmong(skipped: readonly SkippedFile[], paths: readonly string[]): SkippedFile[] {
  const extensions = new Set(paths.map((path) => extname(path)))
  const isEmpty = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.size === 0
  return skipped.filter(
    ({ path, isDamaged }) =>
      isDamaged && (!isEmpty(path) || paths.length === 0 || extensions.has(extname(path))),
  )
}

/** A damaged file can be judged only by its name. */
export function kindByName(path: string): FileKind {
  const kinds: [RegExp, FileKind][] = [
    [/\.([eb]df|rec)$/i, 'psg'],
    [/\.(txt|[ct]sv|xlsx?|[xr]ml|textgrid)$/i, 'scoring'],
  ]
  return kinds.find(([ending]) => ending.test(path))?.[1] ?? 'media'
}

function standInFor({ path }: SkippedFile): Found {
  return { ...placeOf(path), kind: kindByName(path), start: null, duration: 0 }
}

/**
 * Without its damaged file a night would be imported in part, and with a damaged video its PSG
 * might join the patient in the next bed. So each keeps its place, and makes its night fail.
 */
function groupWithLosses(
  found: readonly Found[],
  skipped: readonly SkippedFile[],
): { nights: Found[][]; leftOver: Found[] } {
  const lost = new Set(lossesAmong(skipped, pathsOf(found)).map(standInFor))
  const without = groupIntoNights(found)
  const folders = new Set([...found, ...lost].map(({ path }) => dirname(path)))
  if (lost.size === 0 || (without.nights.length < 2 && folders.size < 2)) return without
  const isWhole = (file: Found): boolean => !lost.has(file)
  const { nights, leftOver } = groupIntoNights([...found, ...lost])
  if (nights.length < 2) return without
  return {
    nights: nights.filter((night) => night.some(isWhole)),
    leftOver: leftOver.filter(isWhole),
  }
}

function pathsOf(files: readonly { path: string }[]): string[] {
  return files.map(({ path }) => path)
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
  const mediaIn = new Map<string, MediaFile[]>()
  for (const [i, path] of files.entries()) {
    job.report('Looking at the files', i / files.length)
    await checkpoint(job)
    try {
      const file = await recogniseFile(path, choices)
      checkUsable(file, tables)
      if (file.kind !== 'media') found.push(foundOf(file))
      else mediaIn.set(dirname(path), [...(mediaIn.get(dirname(path)) ?? []), file])
    } catch (error) {
      if (!(error instanceof FileError)) throw error
      const isTable = tableOf(error) !== undefined
      const isDamaged = !isTable && !(error instanceof ForeignFileError)
      if (!isTable || tables === 'skip') skipped.push({ path, why: error.why, isDamaged })
      else found.push({ ...placeOf(path), kind: 'scoring', start: null, duration: 0 })
    }
  }
  for (const file of [...mediaIn.values()].flat()) {
    const original = originalOf(file, mediaIn.get(dirname(file.path)) ?? [])
    const why = `it seems to be the same recording as ${basename(original?.path ?? '')}.`
    if (original) skipped.push({ path: file.path, why, isDamaged: false })
    else found.push(foundOf(file))
  }

  const { nights, leftOver } = groupWithLosses(found, skipped)
  // First, as a scoring with no night matters more than a thousand files of other kinds.
  skipped.unshift(...leftOver.map(({ path }) => ({ path, why: UNPLACED, isDamaged: false })))
  // A bundle that is damaged from its first byte is known only by its name.
  const bundles = pathsOf(
    skipped.filter(
      ({ path, why }) => why === BUNDLE || (path.endsWith(BUNDLE_ENDING) && existsSync(path)),
    ),
  )
  // A list of patients, or a table of failures, may lie among the bundles.
  const isOfBundles = bundles.length > 0 && found.every(({ kind }) => kind === 'scoring')
  const unused = isOfBundles
    ? nights.flat().map(({ path }) => ({ path, why: NO_BUNDLE, isDamaged: false }))
    : []
  const taken = new Set(isOfBundles ? bundles : pathsOf(nights.flat()))
  return {
    nights: isOfBundles ? [] : nights.map(pathsOf).sort((a, b) => byPath.compare(a[0], b[0])),
    bundles: isOfBundles ? bundles : [],
    skipped: [...skipped.filter(({ path }) => !taken.has(path)), ...unused],
  }
}

/** All that a queue should try. A damaged file with no night counts as one, to be among the failures. */
export function everyNight({
  nights,
  bundles,
  skipped,
}: FoundNights): Omit<FoundNights, 'bundles'> {
  const lost = new Set(lossesAmong(skipped, [...nights.flat(), ...bundles]))
  return {
    nights: [...nights, ...[...bundles, ...pathsOf([...lost])].map((path) => [path])],
    skipped: skipped.filter((file) => !lost.has(file)),
  }
}

/** Two nights or more, of which all but one may be damaged beyond knowing. */
export function isArchive({ nights, skipped }: FoundNights): boolean {
  if (nights.length !== 1) return nights.length > 1
  const home = commonPlace(nights[0].map((path) => dirname(path))) ?? ''
  return lossesAmong(skipped, nights[0]).some(({ path }) => !foldersOf(path).includes(home))
}

/** The files that are named stay as they are. Folders and bundles are looked into. */
export async function lookInto(
  given: readonly string[],
  choices: ScoringChoices,
  job: Job,
): Promise<FoundNights & { named: string[] }> {
  const named = given.filter((path) => !isFolder(path) && !isBundle(path))
  const others = given.filter((path) => !named.includes(path))
  return { ...(await findNights(others, choices, job, 'skip')), named }
}

/** What `lookInto` found must be one night, and nothing damaged. */
export function asOneNight(
  given: readonly string[],
  { nights, bundles, named, ...found }: FoundNights & { named: string[] },
): { paths: string[]; skipped: SkippedFile[] } {
  const skipped = [
    ...found.skipped,
    ...bundles.map((path) => ({ path, why: BUNDLE, isDamaged: false })),
  ]
  const lost = lossesAmong(skipped, nights.flat()).at(0)
  if (lost) {
    throw new FileError(lost.path, `${lost.why} To do without it, name the night’s other files.`)
  }
  if (nights.length > 1) {
    const firsts = nights.slice(0, 3).map((night) => basename(night[0]))
    throw new UserError(
      `${given.filter(isFolder).join(', ')}: there seem to be ${nights.length} nights here (${firsts.join(', ')}${nights.length > 3 ? ', …' : ''}). Name one night’s files.`,
    )
  }
  if (nights.length + named.length === 0) {
    const telling = skipped.find(({ path, why }) => why === BUNDLE || path === resolve(given[0]))
    if (telling) throw new FileError(telling.path, telling.why)
    throw new FileError(given[0], 'it holds no video, sound, EDF or scoring. Check the folder.')
  }
  return { paths: [...nights.flat(), ...named], skipped }
}

export async function filesOfOneNight(
  given: readonly string[],
  choices: ScoringChoices,
  job: Job,
): Promise<{ paths: string[]; skipped: SkippedFile[] }> {
  return asOneNight(given, await lookInto(given, choices, job))
}
