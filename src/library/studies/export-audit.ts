import type { Edit } from '../../core/labels/edit'
import { toInterval } from '../../core/model/audio'
import type { Interval } from '../../core/time/interval'
import { writeCsv, type CsvRow } from '../files/csv'
import { writeWholeFile } from '../files/write-file'
import type { Library } from '../store/library'
import { openStudy } from './studies'

const COLUMNS = (
  'at rater action episode start end change class unsure note origin bulk blind ' +
  'new_start_sample new_end_sample despite edit reverts study'
).split(' ')

function changesOf({ labels, bounds }: Edit): (CsvRow & { episode: string })[] {
  return [
    ...bounds.map(({ episodeId, bounds: range, despite }) => ({
      episode: episodeId,
      change: range ? 'bounds' : 'deletion',
      new_start_sample: range?.startSample ?? null,
      new_end_sample: range?.endSample ?? null,
      despite: despite?.join('; ') ?? null,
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
  const { episodes, edits } = openStudy(library, id)
  // The last bounds that each was given, so that an episode which is gone can still be found.
  const places = new Map<string, Interval>(episodes.map((episode) => [episode.id, episode]))
  const rows = edits.flatMap((edit) => {
    const { rater, action, reverts } = edit
    const at = new Date(edit.atMs).toISOString()
    for (const { episodeId, bounds } of edit.bounds)
      if (bounds) places.set(episodeId, toInterval(bounds))
    return changesOf(edit).map((change) => ({
      at,
      rater,
      action,
      start: places.get(change.episode)?.start ?? null,
      end: places.get(change.episode)?.end ?? null,
      ...change,
      edit: edit.id,
      reverts,
      study: id,
    }))
  })
  writeWholeFile(path, [writeCsv(COLUMNS, rows)])
  return { rows: rows.length }
}
