import { mkdirSync, readdirSync, renameSync, rmSync } from 'node:fs'
import { dirname, join } from 'node:path'
import type { Episode } from '../../core/model/episode'
import type { Study } from '../../core/model/study'
import { syncFolder } from '../files/write-file'
import { writeChecksums } from './checksums'
import type { Library } from './library'
import { hasStudy, insertStudy, type StudyContents } from './study-rows'

export async function inScratch<T>(
  library: Library,
  work: (scratch: string) => Promise<T>,
): Promise<T> {
  const scratch = library.makeScratchFolder()
  try {
    return await work(scratch)
  } finally {
    rmSync(scratch, { recursive: true, force: true })
  }
}

/** Inside a write, makes a finished scratch folder a study. Does nothing if another process was first. */
export function adoptStudy(
  library: Library,
  scratch: string,
  study: Pick<Study, 'id' | 'patient'>,
  contents: StudyContents,
  episodes: readonly Episode[],
): void {
  if (hasStudy(library.db, study.id)) return
  insertStudy(library.db, study, contents, episodes)
  writeChecksums(scratch)
  library.changingFolder(study.id)
  const folder = library.studyFolder(study.id)
  mkdirSync(dirname(folder), { recursive: true })
  // The same sound, from before the database went back to a backup.
  rmSync(folder, { recursive: true, force: true })
  syncFolder(scratch)
  renameSync(scratch, folder)
  syncFolder(dirname(folder))
}

/** Inside a write, moves finished files into a study that is there. Channels that it then lacks go. */
export function adoptStudyFiles(library: Library, id: string, scratch: string): void {
  writeChecksums(scratch)
  library.changingFolder(id)
  const folder = library.studyFolder(id)
  mkdirSync(folder, { recursive: true })
  for (const name of readdirSync(scratch)) renameSync(join(scratch, name), join(folder, name))
  syncFolder(folder)
}
