import { UserError } from '../../core/errors'
import { writeEdf } from '../../core/formats/edf/writer'
import { writeAudacity } from '../../core/formats/tracks/audacity'
import { exactSeconds, markText, type Mark } from '../../core/formats/tracks/marks'
import { writeTextGrid } from '../../core/formats/tracks/textgrid'
import { Ledger, type LedgerEpisode, type Verdict } from '../../core/labels/ledger'
import { toSampleRange } from '../../core/model/audio'
import type { Axis, Exported, ExportOptions } from '../../core/model/export'
import type { Study } from '../../core/model/study'
import { clockAt } from '../../core/night/clock'
import { reviewOf, type ShownSuggestion } from '../../core/review/with-model'
import type { Interval } from '../../core/time/interval'
import { linearSyncMap, toPsgTime, type SyncMap } from '../../core/time/sync-map'
import { formatTimeOfDay, formatWallClock, wallClockOf } from '../../core/time/wall-clock'
import { writeCsv, type CsvRow } from '../files/csv'
import { LABELS_EQUIPMENT } from '../files/own-export'
import { writeWholeFile } from '../files/write-file'
import { readModelProposals } from '../models/apply-model'
import type { Library } from '../store/library'
import { readSettings } from '../store/settings'
import { openStudy } from './studies'

const CSV_COLUMNS = (
  'start end class status origin rater unsure note labelled_at bulk blind proposal acoustic_class ' +
  'clock axis start_sample end_sample episode study patient synthetic'
).split(' ')

/** Its times are on the axis of the export. */
interface Entry extends Interval {
  episode: LedgerEpisode
  label: Verdict | undefined
  suggestion: ShownSuggestion
}

/** From the audio axis to `axis`. */
export function mapOnto(axis: Axis, { sync, duration }: Study): SyncMap {
  if (axis === 'audio') return linearSyncMap(duration, 0)
  if (sync?.status === 'synced') return sync.anchors
  throw new UserError(
    'This night is not in sync with a PSG, so it has no PSG axis. Set its sync, or use the audio axis.',
  )
}

function clockText(study: Study, time: number): string | null {
  const clock = clockAt(study, time)
  const dated = wallClockOf(clock)
  return dated === null
    ? clock && formatTimeOfDay(clock.timeOfDay, 3)
    : formatWallClock(Math.round(dated * 1000) / 1000)
}

function csvRow(
  study: Study,
  axis: Axis,
  { start, end, episode, label, suggestion }: Entry,
): CsvRow {
  const { startSample, endSample } = toSampleRange(episode)
  return {
    start: Number(exactSeconds(start)),
    end: Number(exactSeconds(end)),
    class: label?.class ?? suggestion.class,
    status: label ? (label.adjudication ? 'adjudicated' : 'label') : 'proposal',
    origin: (label ?? suggestion).origin,
    rater: label?.rater ?? null,
    unsure: label ? +label.unsure : null,
    note: label?.note ?? null,
    labelled_at: label ? new Date(label.atMs).toISOString() : null,
    bulk: label ? +label.bulk : null,
    blind: label ? +label.blind : null,
    proposal: suggestion.class,
    acoustic_class: episode.acousticClass,
    clock: clockText(study, episode.start),
    axis,
    start_sample: startSample,
    end_sample: endSample,
    episode: episode.id,
    study: study.id,
    patient: study.patient,
    synthetic: +study.synthetic,
  }
}

function markOf({ start, end, label, suggestion }: Entry): Mark {
  const status = label ? (label.unsure ? 'unsure' : 'label') : 'proposal'
  return { start, end, text: markText({ class: (label ?? suggestion).class, status }) }
}

function contentOf(
  study: Study,
  entries: Entry[],
  span: Interval,
  options: ExportOptions,
): Iterable<string | Uint8Array> {
  const marks = entries.map(markOf)
  switch (options.format) {
    case 'csv':
      return [
        writeCsv(
          CSV_COLUMNS,
          entries.map((entry) => csvRow(study, options.axis, entry)),
        ),
      ]
    case 'audacity':
      return [writeAudacity(marks)]
    case 'textgrid':
      return [writeTextGrid(marks, { start: Math.min(0, span.start), end: span.end })]
    case 'edf':
      return writeEdf({
        equipment: LABELS_EQUIPMENT,
        start: options.axis === 'psg' ? (study.psg?.start ?? null) : clockAt(study, 0),
        seconds: Math.max(1, Math.ceil(span.end)),
        signals: [],
        annotations: marks.map(({ start, end, text }) => ({
          onset: start,
          duration: end - start,
          text,
        })),
      })
  }
}

/** Writes every episode with its label or, marked as such, its proposal. */
export function exportLabels(
  library: Library,
  id: string,
  path: string,
  options: ExportOptions,
): Exported {
  const { study, episodes, edits } = openStudy(library, id)
  const { rater } = options
  if (rater !== undefined && !edits.some((edit) => edit.rater === rater)) {
    const raters = [...new Set(edits.map((edit) => edit.rater))].join(', ') || 'none yet'
    throw new UserError(`"${rater}" has labelled nothing in this night. Its raters are: ${raters}.`)
  }
  const ledger = new Ledger(episodes, edits)
  const map = mapOnto(options.axis, study)
  const onAxis = ({ start, end }: Interval): Interval => ({
    start: toPsgTime(map, start),
    end: toPsgTime(map, end),
  })
  const suggested = reviewOf(
    ledger.episodes,
    study,
    readModelProposals(library, id),
    readSettings(library).labClasses,
  ).suggestions
  const entries = ledger.episodes.map((episode, i) => ({
    ...onAxis(episode),
    episode,
    label:
      rater === undefined
        ? ledger.verdict(episode.id)
        : ledger.opinions(episode.id).find((label) => label.rater === rater),
    suggestion: suggested[i],
  }))
  writeWholeFile(
    path,
    contentOf(study, entries, onAxis({ start: 0, end: study.duration }), options),
  )
  return { episodes: entries.length, labelled: entries.filter(({ label }) => label).length }
}
