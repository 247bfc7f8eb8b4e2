import { rmSync } from 'node:fs'
import { join } from 'node:path'
import type { Edit } from '../../core/labels/edit'
import { Ledger } from '../../core/labels/ledger'
import type { Blindness } from '../../core/model/settings'
import type { OpenStudy, Study, StudySummary } from '../../core/model/study'
import type { Sync } from '../../core/model/sync'
import { clockAt } from '../../core/night/clock'
import { summaryOf } from '../../core/night/summary'
import { manualSync } from '../../core/sync/sync'
import type { SyncMap } from '../../core/time/sync-map'
import { blaming } from '../files/file-errors'
import { namesIn } from '../files/file-source'
import { appendEdits, readEdits } from '../store/edit-rows'
import type { Library } from '../store/library'
import { writeIfFree } from '../store/study-caches'
import {
  deleteStudy,
  readContent,
  readEpisodes,
  readStudy,
  readStudySummary,
  setPatient,
  writeContents,
  writeStudySummary,
} from '../store/study-rows'

export function openStudy(library: Library, id: string): OpenStudy {
  const { db } = library
  return library.read(() => ({
    study: readStudy(db, id),
    episodes: readEpisodes(db, id),
    edits: readEdits(db, id),
  }))
}

/** What a blind rater may not see never leaves the library. */
export function openStudyAs(
  library: Library,
  id: string,
  rater: string,
  blindness: Blindness,
): OpenStudy {
  const open = openStudy(library, id)
  if (blindness === 'none') return open
  const edits = open.edits.map((edit) => ({
    ...edit,
    labels: edit.rater === rater ? edit.labels.filter(({ adjudication }) => !adjudication) : [],
  }))
  const hidden =
    blindness === 'psg'
      ? { psg: null, sync: null, automaticSync: null, sources: [], start: clockAt(open.study, 0) }
      : {}
  return { ...open, edits, study: { ...open.study, apneas: [], ...hidden } }
}

/** It skips through the index from one rater to the next, where `DISTINCT` would read every edit. */
export function listRaters({ db }: Library): string[] {
  const query = db.prepare(
    `WITH RECURSIVE raters (name) AS (
       SELECT min(rater) FROM edits
       UNION ALL SELECT (SELECT min(rater) FROM edits WHERE rater > name) FROM raters WHERE name NOTNULL
     ) SELECT name FROM raters WHERE name NOTNULL`,
  )
  return query.pluck().all() as string[]
}

export function summarise(study: Study, ledger: Ledger): StudySummary {
  const labelled = ledger.episodes.filter((episode) => ledger.verdict(episode.id))
  return summaryOf(study, { episodes: ledger.episodes.length, labelled: labelled.length })
}

/** Kept until the night's next edit. */
export function studySummary(library: Library, id: string): StudySummary {
  const { db } = library
  return library.read(() => {
    const stored = readStudySummary(db, id)
    if (stored) return stored
    const { study, episodes, edits } = openStudy(library, id)
    const summary = summarise(study, new Ledger(episodes, edits))
    writeIfFree(library, () => writeStudySummary(db, summary))
    return summary
  })
}

/** In the order of their import. As text, a long list crosses between processes far more quickly. */
export function listStudiesAsJson(library: Library): string {
  const query = library.db.prepare('SELECT id, summary FROM studies ORDER BY imported_ms, id')
  const summaries = (query.raw().all() as [string, string | null][]).map(
    ([id, stored]) => stored ?? JSON.stringify(studySummary(library, id)),
  )
  return `[${summaries.join()}]`
}

export function listStudies(library: Library): StudySummary[] {
  return JSON.parse(listStudiesAsJson(library)) as StudySummary[]
}

/** When this returns, the edits are on disk. */
export function saveEdits(library: Library, id: string, edits: readonly Edit[]): void {
  library.write(() => appendEdits(library.db, id, edits))
}

/** Null goes back to what Stertor found by itself. Gives the sync now in use. */
export function setManualSync(library: Library, id: string, anchors: SyncMap | null): Sync | null {
  const byHand = anchors && manualSync(anchors)
  return library.write(() => {
    writeContents(library.db, id, { manualSync: byHand })
    return byHand ?? readContent(library.db, id, 'automaticSync')
  })
}

export function changePatient(library: Library, id: string, patient: string): void {
  library.write(() => setPatient(library.db, id, patient))
}

/** The stretches of a night's picture that a running app has transcoded. */
export function removePictures(library: Library, id: string): void {
  const scratch = join(library.folder, 'scratch')
  for (const folder of namesIn(scratch).map((name) => join(scratch, name))) {
    for (const name of namesIn(folder).filter((name) => name.startsWith(`${id}-`)))
      blaming(folder, () => rmSync(join(folder, name), { force: true }))
  }
}

/** Inside a write, at whose end the night's folder goes too. */
export function dropStudy(library: Library, id: string): void {
  deleteStudy(library.db, id)
  library.changingFolder(id)
}

/** Removes the night's sound, channels and labels. Its source files stay. */
export function removeStudy(library: Library, id: string): void {
  library.write(() => dropStudy(library, id))
  removePictures(library, id)
}
