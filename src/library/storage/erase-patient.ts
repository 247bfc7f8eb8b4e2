import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { sum } from '../../core/dsp/statistics'
import { UserError } from '../../core/errors'
import {
  backupLines,
  holderLines,
  type Erased,
  type ErasureOptions,
  type Holders,
  type PatientTraces,
} from '../../core/storage/erasure'
import { forgetPatient } from '../archive/queue-file'
import { blaming, messageFor } from '../files/file-errors'
import { UNWATCHED, checkpoint, partOf, type Job } from '../job'
import { abandonSet } from '../sets/abandoned-sets'
import { SEVERITY_MODEL_FILE } from '../severity/model-file'
import type { Library } from '../store/library'
import { hasStudy } from '../store/study-rows'
import { dropStudy, removePictures, studySummary } from '../studies/studies'
import { backUpDatabase } from '../upkeep/database-backups'
import { compactDatabase, isErasureUnfinished } from './compact'
import { findHolders } from './holders'

const LOOKING_SHARE = 0.1

function studiesOf({ db }: Library, patient: string): string[] {
  const query = db.prepare('SELECT id FROM studies WHERE patient = ? ORDER BY id')
  return query.pluck().all(patient) as string[]
}

/** What erasing would remove, and what it would leave. It changes nothing. */
export async function tracePatient(
  library: Library,
  patient: string,
  job: Job,
): Promise<PatientTraces> {
  const studies = studiesOf(library, patient)
  const found = await findHolders(library, { patient, studies }, job)
  // A mistyped pseudonym must not lead to the copies that could hold anyone.
  const { unreadableBackups } = found.holders
  const isKnown = studies.length + holderLines(found.holders).length > unreadableBackups.length
  if (!isKnown && !isErasureUnfinished(library)) {
    const unread = unreadableBackups.map(
      (name) => ` ${name} could not be looked into: delete it yourself if it may hold them.`,
    )
    throw new UserError(
      `No night, set, model or backup in the library is of "${patient}". Check the pseudonym in the list of studies.${unread.join('')}`,
    )
  }
  const labelled = sum(studies.map((id) => studySummary(library, id).labelled))
  return { patient, studies, labelled, ...found }
}

function chosenOf(holders: Holders, { withSets, withBackups }: ErasureOptions): Holders {
  return {
    ...holders,
    ...(!withSets && { sets: [], models: [], severityModel: false }),
    ...(!withBackups && { backups: [], unreadableBackups: [] }),
  }
}

/** In one step, with the note that the database is yet to be written anew. Gives the nights. */
function deleteRows(library: Library, patient: string, { sets, models }: Holders): string[] {
  const { db } = library
  return library.write(() => {
    const studies = studiesOf(library, patient)
    for (const id of studies) dropStudy(library, id)
    for (const { id } of models) db.prepare('DELETE FROM models WHERE id = ?').run(id)
    for (const { id } of sets) abandonSet(db, id)
    db.exec('INSERT INTO unfinished_erasures DEFAULT VALUES')
    // Last, since a rollback would not bring its entries back, and a kill must not keep them.
    forgetPatient(library, patient)
    return studies
  })
}

function deleteFiles(library: Library, studies: readonly string[], removed: Holders): void {
  for (const id of studies) removePictures(library, id)
  const paths = [...removed.backups, ...removed.unreadableBackups].flatMap((name) =>
    ['-wal', '-shm', ''].map((ending) => join(library.folder, name + ending)),
  )
  // These went with the write, unless something was in the way: then this says what.
  for (const id of studies) if (!hasStudy(library.db, id)) paths.push(library.studyFolder(id))
  if (removed.severityModel) paths.push(join(library.folder, SEVERITY_MODEL_FILE))
  for (const path of paths) blaming(path, () => rmSync(path, { recursive: true, force: true }))
}

/** The other patients' labels must not be left without one. */
function replaceBackups(library: Library, job: Job): void {
  job.report('Making a new backup', 1)
  try {
    backUpDatabase(library)
  } catch (error) {
    // The patient is erased all the same. The automatic backup tries again, and tells why it fails.
    if (messageFor(error) === null) throw error
  }
}

/** Removes the patient's nights from the library's files, and names what still draws on them. */
export async function erasePatient(
  library: Library,
  patient: string,
  options: ErasureOptions,
  job: Job,
): Promise<Erased> {
  const traces = await tracePatient(library, patient, partOf(job, 0, LOOKING_SHARE))
  const removed = chosenOf(traces.holders, options)
  await checkpoint(job)
  job.report('Removing the nights', LOOKING_SHARE)
  const studies = deleteRows(library, patient, removed)
  try {
    deleteFiles(library, studies, removed)
    compactDatabase(library, partOf(job, LOOKING_SHARE, 1))
  } catch (error) {
    const cause = messageFor(error)
    if (cause === null) throw error
    throw new UserError(
      `The patient’s nights are removed, but traces remain until you erase them again. ${cause}`,
      { cause: error },
    )
  }
  if (backupLines(removed).length > 0) replaceBackups(library, job)
  const left = await findHolders(library, { patient, studies }, UNWATCHED)
  return { ...traces, studies, ...left, removed }
}
