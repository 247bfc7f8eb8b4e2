import type { Edit } from '../../core/labels/edit'
import { writeCsv, type CsvRow } from '../files/csv'
import { writeWholeFile } from '../files/write-file'
import type { Library } from '../store/library'
import { openStudy } from './studies'

const COLUMNS = (
  'at rater action episode change class unsure note origin bulk blind new_start_sample new_end_sample ' +
  'edit reverts study'
).split(' ')

function changesOf({ labels, bounds }: Edit): CsvRow[] {
  return [
    ...bounds.map(({ episodeId, bounds: range }) => ({
      episode: episodeId,
      change: range ? 'bounds' : 'deletion',
      new_start_sample: range?.startSample ?? null,
      new_end_sample: range?.endSample ?? null,
    })),
    ...labels.map((label) => ({
      episode: label.episodeId,
      change: label.adjudication ? 'adjudication' : 'label',
      class: label.class,
      unsure: +label.unsure,
      note: label.note,
      origin: label.origin,
      bulk: +label.bulk,
      blind: +label.blind,
    })),
  ]
}

/** Everything that was ever done to a night's episodes, the undone too: a row for each change. */
export function exportAudit(library: Library, id: string, path: string): { rows: number } {
  const rows = openStudy(library, id).edits.flatMap((edit) => {
    const { rater, action, reverts } = edit
    const at = new Date(edit.atMs).toISOString()
    return changesOf(edit).map((change) => ({
      at,
      rater,
      action,
      ...change,
      edit: edit.id,
      reverts,
      study: id,
    }))
  })
  writeWholeFile(path, [writeCsv(COLUMNS, rows)])
  return { rows: rows.length }
}
