import { mkdirSync, renameSync, rmSync } from 'node:fs'
import { dirname } from 'node:path'
import type { Episode } from '../../core/model/episode'
import type { Study } from '../../core/model/study'
import { syncFolder } from '../files/write-file'
import type { Library } from './library'
import { hasStudy, insertStudy, type StudyContents } from './study-rows'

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
  const folder = library.studyFolder(study.id)
  mkdirSync(dirname(folder), { recursive: true })
  // Left by a process that died between the rename and its commit.
  rmSync(folder, { recursive: true, force: true })
  syncFolder(scratch)
  renameSync(scratch, folder)
  syncFolder(dirname(folder))
}
