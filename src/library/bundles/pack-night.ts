// One night to one bundle, for a scheduler's job. Jobs share nothing but the folder of bundles.
import { createHash, randomUUID } from 'node:crypto'
import { lstatSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { version } from '../../../package.json'
import { settledOf, type NightToImport } from '../../core/archive/queue'
import { FileError, blaming, messageFor } from '../files/file-errors'
import { fileSource, fingerprint, namesIn } from '../files/file-source'
import { syncFolder } from '../files/write-file'
import { partOf, type Job } from '../job'
import { soundOf } from '../night/night-sound'
import { openNight } from '../night/open-night'
import { Library } from '../store/library'
import { usersOf } from '../store/locks'
import { importNight } from '../studies/import-night'
import { exportBundle } from './export-bundle'
import { BUNDLE_ENDING } from './manifest'
import { readBundle } from './read-bundle'

const WORK_PREFIX = 'stertor-pack-'

/** A job that has only just made its folder holds no lock in it yet. */
const STARTING_MS = 60_000

export interface Packed {
  study: string
  file: string
  /** False where this very bundle was there already. */
  isNew: boolean
}

/** The same for the same job, wherever its files lie. */
function digestOf({ paths, choices }: NightToImport): string {
  const contents = paths.map((path) => fingerprint(fileSource(path))).sort()
  return createHash('sha256')
    .update(JSON.stringify([version, contents, settledOf(choices)]))
    .digest('hex')
}

/** False where it is missing, damaged, or another job's. */
async function isPacked(file: string, digest: string, job: Job): Promise<boolean> {
  try {
    const { packedFrom, edits } = await readBundle(file, () => null, job)
    if (edits.length === 0) return packedFrom === digest
  } catch (error) {
    if (error instanceof FileError) return false
    throw error
  }
  throw new FileError(file, 'it holds a rater’s work, and was left as it is. Move it elsewhere.')
}

/** Removes what killed jobs left in the temporary folder: it is large, and holds patients' sound. */
function clearAbandonedWork(): void {
  for (const name of namesIn(tmpdir()).filter((name) => name.startsWith(WORK_PREFIX))) {
    const work = join(tmpdir(), name)
    try {
      const isOld = lstatSync(work).mtimeMs < Date.now() - STARTING_MS
      if (isOld && usersOf(work).live.length === 0) rmSync(work, { recursive: true, force: true })
    } catch (error) {
      // It is another account's, or another job has just removed it.
      if (messageFor(error) === null) throw error
    }
  }
}

/** Goes through a library of its own, so that the bundle holds just what an import would. */
async function writeBundle(
  { paths, choices }: NightToImport,
  digest: string,
  path: string,
  job: Job,
): Promise<void> {
  const work = blaming(tmpdir(), () => mkdtempSync(join(tmpdir(), WORK_PREFIX)))
  let library: Library | undefined
  try {
    library = new Library(work)
    const { study } = await importNight(library, paths, choices, partOf(job, 0, 0.85))
    await exportBundle(library, study, path, true, partOf(job, 0.85, 1), digest)
  } finally {
    library?.close()
    rmSync(work, { recursive: true, force: true })
  }
}

/** Writes `folder/STUDY.stertor`, whole or not at all. A repeat finds it there, and decodes nothing. */
export async function packNight(given: NightToImport, folder: string, job: Job): Promise<Packed> {
  const night = { ...given, paths: given.paths.map((path) => resolve(path)) }
  const { id: study } = await soundOf(
    await openNight(night.paths, night.choices),
    night.choices,
    job,
  )
  const digest = digestOf(night)
  const file = join(folder, study + BUNDLE_ENDING)
  blaming(folder, () => mkdirSync(folder, { recursive: true }))
  clearAbandonedWork()

  // Hidden, so that no import takes it for a bundle. Process ids repeat from machine to machine.
  const draftPrefix = `.${study}.`
  const isNew = !(await isPacked(file, digest, job))
  if (isNew) {
    const draft = join(folder, draftPrefix + randomUUID())
    try {
      await writeBundle(night, digest, draft, job)
      blaming(file, () => renameSync(draft, file))
      syncFolder(folder)
    } catch (error) {
      rmSync(draft, { force: true })
      // The same job, elsewhere, may have finished first and cleared this one's draft away.
      if (job.signal.aborted || !(await isPacked(file, digest, job))) throw error
    }
  }
  for (const name of namesIn(folder).filter((name) => name.startsWith(draftPrefix)))
    rmSync(join(folder, name), { force: true })
  return { study, file, isNew }
}
