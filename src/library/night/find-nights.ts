import { readdirSync, realpathSync, statSync } from 'node:fs'
import { basename, dirname, join, parse, resolve, sep } from 'node:path'
import { UserError } from '../../core/errors'
import type { ScoringChoices } from '../../core/formats/scoring/scoring'
import type { SkippedFile } from '../../core/model/import'
import { groupIntoNights, type FoundFile } from '../../core/night/group-files'
import { wallClockOf } from '../../core/time/wall-clock'
import { FileError, blaming } from '../files/file-errors'
import { isOwnExport } from '../files/own-export'
import {
  ForeignFileError,
  noSound,
  recogniseFile,
  tableOf,
  type NightFile,
} from '../files/recognise'
import { checkpoint, type Job } from '../job'
import { compareNames } from '../media/order-parts'

const MAX_FILES = 20_000

export interface FoundNights {
  /** Each night's paths. */
  nights: string[][]
  skipped: SkippedFile[]
}

function isFolder(path: string): boolean {
  return blaming(path, () => statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false)
}

/** Hidden files are left out: macOS writes one beside each file on a lab's drive. */
function addFilesUnder(path: string, files: Set<string>, visited: Set<string>): void {
  if (!isFolder(path)) return void files.add(path)
  if (visited.has(realpathSync(path))) return
  visited.add(realpathSync(path))
  for (const name of blaming(path, () => readdirSync(path))) {
    if (!name.startsWith('.')) addFilesUnder(join(path, name), files, visited)
    if (files.size > MAX_FILES) {
      throw new FileError(
        path,
        `it holds over ${MAX_FILES} files. Choose the folder of the nights.`,
      )
    }
  }
}

function placeOf(path: string): Pick<FoundFile, 'folders' | 'name'> & { path: string } {
  return { path, folders: dirname(path).split(sep), name: parse(path).name }
}

function timesOf(file: NightFile): Pick<FoundFile, 'start' | 'duration'> {
  if (file.kind === 'media')
    return { start: file.probe.start, duration: file.probe.estimatedSeconds }
  const { start, duration } = file.kind === 'psg' ? file.recording : file.scoring
  return { start: wallClockOf(start), duration }
}

/** Looks into files and folders, and sorts what they hold into nights. Nothing is changed. */
export async function findNights(
  paths: readonly string[],
  choices: ScoringChoices,
  job: Job,
): Promise<FoundNights> {
  const files = new Set<string>()
  const visited = new Set<string>()
  for (const path of paths) addFilesUnder(resolve(path), files, visited)

  const found: (FoundFile & { path: string })[] = []
  const skipped: SkippedFile[] = []
  for (const [i, path] of [...files].sort(compareNames).entries()) {
    job.report('Looking at the files', i / files.size)
    await checkpoint(job)
    try {
      if (isOwnExport(path)) {
        skipped.push({
          path,
          why: 'it holds Stertor’s own labels. Import them into their night.',
          isDamaged: false,
        })
        continue
      }
      const file = await recogniseFile(path, choices)
      if (file.kind === 'media' && file.probe.tracks.length === 0) throw noSound(path)
      found.push({ ...placeOf(path), ...timesOf(file), kind: file.kind })
    } catch (error) {
      if (!(error instanceof FileError)) throw error
      if (tableOf(error))
        found.push({ ...placeOf(path), kind: 'scoring', start: null, duration: 0 })
      else skipped.push({ path, why: error.why, isDamaged: !(error instanceof ForeignFileError) })
    }
  }

  const { nights, leftOver } = groupIntoNights(found)
  const why = 'it could belong to several of these nights. Add it to its night by hand.'
  return {
    nights: nights.map((night) => night.map(({ path }) => path)),
    skipped: [...skipped, ...leftOver.map(({ path }) => ({ path, why, isDamaged: false }))],
  }
}

/** Files that are named stay as they are. A folder must hold one night, and nothing damaged. */
export async function filesOfOneNight(
  given: readonly string[],
  choices: ScoringChoices,
  job: Job,
): Promise<{ paths: string[]; skipped: SkippedFile[] }> {
  const folders = given.filter(isFolder)
  const named = given.filter((path) => !folders.includes(path))
  const { nights, skipped } = await findNights(folders, choices, job)
  const damaged = skipped.find(({ isDamaged }) => isDamaged)
  if (damaged) throw new FileError(damaged.path, damaged.why)
  if (nights.length > 1) {
    const firsts = nights.slice(0, 3).map((night) => basename(night[0]))
    throw new UserError(
      `${folders.join(', ')}: there seem to be ${nights.length} nights here (${firsts.join(', ')}${nights.length > 3 ? ', …' : ''}). Name one night’s files.`,
    )
  }
  if (nights.length + named.length === 0) {
    throw new FileError(folders[0], 'it holds no video, sound, EDF or scoring. Check the folder.')
  }
  return { paths: [...nights.flat(), ...named], skipped }
}
