// Reads out of a damaged database whatever is newer than its backup, night by night.
import { z } from 'zod'
import { Ledger } from '../../core/labels/ledger'
import type { Recovery } from '../../core/model/upkeep'
import { codeOf } from '../files/file-errors'
import { checkpoint, type Job } from '../job'
import type { Database } from '../store/database'
import { appendEdits, readEdits } from '../store/edit-rows'
import { editSchema } from '../store/schemas'
import {
  deleteStudy,
  hasStudy,
  insertEpisodes,
  insertStudy,
  readContents,
  readEpisodes,
  readStudy,
  setPatient,
  writeContents,
} from '../store/study-rows'

/** Damaged pages can make a reader throw anything. What `work` has written by then is taken back. */
function ifReadable<T>(
  into: Database,
  damaged: Database | null,
  work: (damaged: Database) => T,
): T | null {
  try {
    return damaged && into.transaction(work)(damaged)
  } catch (error) {
    // A full disk is no reason to give labels up.
    if (['SQLITE_FULL', 'SQLITE_IOERR'].includes(codeOf(error))) throw error
    return null
  }
}

/** Its PSG, sync and patient too, since its folder has moved on with them. */
function rescueNight(into: Database, damaged: Database, id: string): void {
  const { patient } = readStudy(damaged, id)
  const contents = readContents(damaged, id)
  if (!hasStudy(into, id))
    return insertStudy(into, { id, patient }, contents, readEpisodes(damaged, id))
  writeContents(into, id, contents)
  setPatient(into, id, patient)
}

/** A merge can add some. */
function rescueEpisodes(into: Database, damaged: Database, id: string): void {
  const known = new Set(readEpisodes(into, id).map((episode) => episode.id))
  const added = readEpisodes(damaged, id).filter((episode) => !known.has(episode.id))
  insertEpisodes(into, id, added)
}

function rescueEdits(into: Database, damaged: Database, id: string): number {
  const edits = z.array(editSchema).parse(readEdits(damaged, id))
  // Edits only ever grow, so a list that lacks one of the backup's was not read whole.
  const ids = new Set(edits.map((edit) => edit.id))
  if (!hasStudy(damaged, id) || readEdits(into, id).some((edit) => !ids.has(edit.id)))
    throw new Error('Some edits are missing')
  void new Ledger(readEpisodes(into, id), edits).episodes
  return appendEdits(into, id, edits)
}

/** `folders` are the ids of the nights whose sound the library has. */
export async function rescueWork(
  into: Database,
  damaged: Database | null,
  folders: readonly string[],
  job: Job,
): Promise<Omit<Recovery, 'backup'>> {
  const known = into.prepare('SELECT id FROM studies').pluck().all() as string[]
  const ids = [...new Set([...known, ...folders])]
  const rescued = { studies: 0, edits: 0 }
  const [unreadable, unknownStudies]: string[][] = [[], []]
  for (const [done, id] of ids.entries()) {
    job.report('Rescuing newer work', done / ids.length)
    await checkpoint(job)
    const attempt = <T>(work: (into: Database, damaged: Database, id: string) => T): T | null =>
      ifReadable(into, damaged, (from) => work(into, from, id))
    // A night that was removed, or a patient who was erased, must not come back.
    if (!folders.includes(id) && attempt((_, from) => hasStudy(from, id)) === false) {
      deleteStudy(into, id)
      continue
    }
    attempt(rescueNight)
    if (!hasStudy(into, id)) {
      unknownStudies.push(id)
      continue
    }
    if (!known.includes(id)) rescued.studies++
    attempt(rescueEpisodes)
    const added = attempt(rescueEdits)
    if (added === null) unreadable.push(readStudy(into, id).patient)
    rescued.edits += added ?? 0
  }
  return { rescued, unreadable, unknownStudies }
}
