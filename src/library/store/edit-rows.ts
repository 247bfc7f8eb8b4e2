import { UserError } from '../../core/errors'
import { MAX_NOTE_LENGTH, inEditOrder, type Edit, type LabelChange } from '../../core/labels/edit'
import type { Database } from './database'
import { checkStudy, checkedName, markChanged } from './study-rows'

type Flag = 'unsure' | 'bulk' | 'blind' | 'adjudication'
type LabelRow = Omit<LabelChange, Flag> & Record<Flag, number> & { editId: string }

interface BoundsRow {
  editId: string
  episodeId: string
  startSample: number | null
  endSample: number | null
  despite: string | null
}

/** An edit cannot be mended later, and no other library would take a bundle that held it. */
function checkedNote(note: string): string {
  if (note.length <= MAX_NOTE_LENGTH) return note
  throw new UserError(`A note is longer than ${MAX_NOTE_LENGTH} characters. Shorten it.`)
}

/** An edit that is already there is passed over, so saving twice is harmless. Gives the number added. */
export function appendEdits(db: Database, studyId: string, edits: readonly Edit[]): number {
  checkStudy(db, studyId)
  const insertEdit = db.prepare(
    'INSERT INTO edits VALUES (?, ?, ?, ?, ?, ?) ON CONFLICT (id) DO NOTHING',
  )
  const insertLabel = db.prepare('INSERT INTO labels VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)')
  const insertBounds = db.prepare('INSERT INTO bounds VALUES (?, ?, ?, ?, ?, ?)')
  let added = 0
  for (const { id, rater, atMs, action, reverts, labels, bounds } of edits) {
    const name = checkedName(rater, 'rater')
    if (insertEdit.run(id, studyId, name, atMs, action, reverts).changes === 0) continue
    added++
    labels.forEach((label, position) => {
      const { episodeId, unsure, note, origin, bulk, blind, adjudication } = label
      insertLabel.run(
        studyId,
        id,
        position,
        episodeId,
        label.class,
        +unsure,
        checkedNote(note),
        origin,
        +bulk,
        +blind,
        +adjudication,
      )
    })
    bounds.forEach(({ episodeId, bounds: range, despite }, position) => {
      insertBounds.run(
        id,
        position,
        episodeId,
        range?.startSample ?? null,
        range?.endSample ?? null,
        despite ? JSON.stringify(despite) : null,
      )
    })
  }
  if (added > 0) markChanged(db, studyId)
  return added
}

export function readEdits(db: Database, studyId: string): Edit[] {
  const heads = db
    .prepare('SELECT id, rater, at_ms AS atMs, action, reverts FROM edits WHERE study_id = ?')
    .all(studyId) as Omit<Edit, 'labels' | 'bounds'>[]
  const edits = new Map(
    heads.map((head): [string, Edit] => [head.id, { ...head, labels: [], bounds: [] }]),
  )
  const rowsOf = <Row>(tables: string, columns: string): Row[] =>
    db
      .prepare(
        `SELECT edit_id AS editId, episode_id AS episodeId, ${columns}
         FROM ${tables} WHERE study_id = ? ORDER BY edit_id, position`,
      )
      .all(studyId) as Row[]

  for (const { editId, ...row } of rowsOf<LabelRow>(
    'labels',
    'class, unsure, note, origin, bulk, blind, adjudication',
  )) {
    const flags = {
      unsure: !!row.unsure,
      bulk: !!row.bulk,
      blind: !!row.blind,
      adjudication: !!row.adjudication,
    }
    edits.get(editId)?.labels.push({ ...row, ...flags })
  }
  for (const row of rowsOf<BoundsRow>(
    'edits JOIN bounds ON edit_id = id',
    'start_sample AS startSample, end_sample AS endSample, despite',
  )) {
    const { editId, episodeId, startSample, endSample } = row
    const bounds = startSample === null || endSample === null ? null : { startSample, endSample }
    const despite = row.despite === null ? {} : { despite: JSON.parse(row.despite) as string[] }
    edits.get(editId)?.bounds.push({ episodeId, bounds, ...despite })
  }
  return [...edits.values()].sort(inEditOrder)
}
