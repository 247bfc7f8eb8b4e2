import { rmSync } from 'node:fs'
import { scoredAhi } from '../../core/analysis/indices'
import type { Edit } from '../../core/labels/edit'
import { Ledger } from '../../core/labels/ledger'
import type { Blindness } from '../../core/model/settings'
import type { OpenStudy, StudySummary } from '../../core/model/study'
import type { Sync } from '../../core/model/sync'
import { clockAt } from '../../core/night/clock'
import { manualSync } from '../../core/sync/sync'
import type { SyncMap } from '../../core/time/sync-map'
import { appendEdits, readEdits } from '../store/edit-rows'
import type { Library } from '../store/library'
import {
  deleteStudy,
  readContent,
  readEpisodes,
  readStudy,
  setPatient,
  writeContents,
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

export function listRaters({ db }: Library): string[] {
  return db.prepare('SELECT DISTINCT rater FROM edits ORDER BY rater').pluck().all() as string[]
}

function summarise({ study, episodes, edits }: OpenStudy): StudySummary {
  const { id, patient, synthetic, duration, psg, sync } = study
  const ledger = new Ledger(episodes, edits)
  return {
    id,
    patient,
    synthetic,
    start: clockAt(study, 0) ?? psg?.start ?? null,
    duration,
    ahi: psg && scoredAhi(psg.events, psg.stages, psg.duration),
    sync: sync && { status: sync.status, evidence: sync.evidence },
    episodes: ledger.episodes.length,
    labelled: ledger.episodes.filter((episode) => ledger.verdict(episode.id)).length,
  }
}

/** In the order of their import. */
export function listStudies(library: Library): StudySummary[] {
  const { db } = library
  const rows = db.prepare('SELECT id, summary FROM studies ORDER BY imported_ms, id').raw().all()
  return (rows as [string, string | null][]).map(([id, stored]) => {
    if (stored !== null) return JSON.parse(stored) as StudySummary
    return library.write(() => {
      const summary = summarise(openStudy(library, id))
      db.prepare('UPDATE studies SET summary = ? WHERE id = ?').run(JSON.stringify(summary), id)
      return summary
    })
  })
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

/** Removes the night's sound, channels and labels. Its source files stay. */
export function removeStudy(library: Library, id: string): void {
  library.write(() => deleteStudy(library.db, id))
  rmSync(library.studyFolder(id), { recursive: true, force: true })
}
