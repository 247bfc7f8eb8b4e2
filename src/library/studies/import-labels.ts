import { randomUUID } from 'node:crypto'
import { UserError } from '../../core/errors'
import { matchIntervals } from '../../core/evaluation/matching'
import { fold } from '../../core/formats/fold'
import { parseMarkText } from '../../core/formats/tracks/marks'
import { NO_LABEL, change, type Change, type Label } from '../../core/labels/edit'
import { Ledger } from '../../core/labels/ledger'
import { toInterval, toSample, toSampleRange, type SampleRange } from '../../core/model/audio'
import { allClasses, type ClassDefinition } from '../../core/model/classes'
import type { Axis, LabelsImported } from '../../core/model/export'
import type { Study } from '../../core/model/study'
import type { Interval } from '../../core/time/interval'
import { ontoAudioAxis } from '../../core/time/sync-map'
import { FileError, blaming } from '../files/file-errors'
import { fileSource } from '../files/file-source'
import { readLabelsCsv, type LabelRow } from '../files/labels-csv'
import { recogniseFile } from '../files/recognise'
import type { Library } from '../store/library'
import { readSettings } from '../store/settings'
import { mapOnto } from './export-labels'
import { openStudy, saveEdits } from './studies'

export interface LabelImportOptions {
  /** For labels whose file names no rater. */
  rater?: string
  /** The axis of a label track. A CSV of Stertor's has its samples. */
  axis: Axis
}

type FileLabel = Omit<LabelRow, 'study' | 'times'>

function checkStudy(path: string, rows: readonly LabelRow[], id: string): void {
  // A spreadsheet may have turned an id that looks like a number into one.
  const other = rows.find(({ study }) => /^[0-9a-f]{12}$/.test(study) && study !== id)
  if (!other) return
  throw new FileError(
    path,
    `it holds the labels of study ${other.study}, and this is ${id}. Import it into its own night.`,
  )
}

/** A label track does not say what its times count from. On the wrong axis it would draw a night of episodes. */
function checkAxis(
  path: string,
  marks: readonly Interval[],
  study: Study,
  ledger: Ledger,
  axis: Axis,
): void {
  if (study.sync?.status !== 'synced') return
  const starts = new Set(ledger.episodes.map(({ start }) => toSample(start)))
  const fitting = (on: Axis): number => {
    const map = mapOnto(on, study)
    return marks.filter((mark) => starts.has(toSample(ontoAudioAxis(map, mark).start))).length
  }
  const other = axis === 'audio' ? 'psg' : 'audio'
  if (fitting(other) <= Math.max(fitting(axis), marks.length / 2)) return
  throw new FileError(
    path,
    `its times fit the episodes on the ${other === 'psg' ? 'PSG' : 'audio'} axis. Import it on that axis.`,
  )
}

async function readLabels(
  path: string,
  study: Study,
  ledger: Ledger,
  axis: Axis,
): Promise<FileLabel[]> {
  const rows = blaming(path, () => readLabelsCsv(fileSource(path)))
  if (rows) {
    checkStudy(path, rows, study.id)
    return rows
  }
  const file = await recogniseFile(path)
  if (file.kind === 'media') throw new FileError(path, 'it is a recording, and holds no labels.')
  const map = mapOnto(axis, study)
  checkAxis(path, file.scoring.events, study, ledger, axis)
  return file.scoring.events.map((event) => {
    const { class: name, status } = parseMarkText(event.label)
    return {
      ...toSampleRange(ontoAudioAxis(map, event)),
      place: `the label at ${+event.start.toFixed(3)} s`,
      status: status === 'proposal' ? status : 'label',
      label: { ...NO_LABEL, class: name, unsure: status === 'unsure' },
      rater: '',
    }
  })
}

function checked(path: string, entry: FileLabel, study: Study, classes: ClassDefinition[]): Label {
  const { place, startSample, endSample, label } = entry
  if (!(startSample >= 0 && endSample > startSample && endSample <= toSample(study.duration))) {
    throw new FileError(
      path,
      `${place} has no length or lies outside the night’s sound. Check the file and its axis.`,
    )
  }
  const known =
    classes.find(({ id }) => id === label.class) ??
    classes.find(({ id, name }) => [id, name].map(fold).includes(fold(label.class)))
  if (known) return { ...label, class: known.id }
  const ids = classes.map(({ id }) => id).join(', ')
  throw new FileError(
    path,
    `${place} has the class "${label.class}". Add that class, or rename it to one of: ${ids}.`,
  )
}

function changeFor(
  ledger: Ledger,
  rater: string,
  entries: (SampleRange & { label: Label; adjudication: boolean })[],
): Change {
  // Of a row that stands twice, the last counts.
  const distinct = new Map(
    entries.map((entry) => [`${entry.startSample} ${entry.endSample}`, entry]),
  )
  const located = [...distinct.values()].map((entry) => ({ ...entry, ...toInterval(entry) }))
  const matches = matchIntervals(located, ledger.episodes)
  const result = change('import', {})
  for (const entry of located) {
    const { startSample, endSample, label, adjudication } = entry
    const match = matches.get(entry)
    const episodeId = match?.id ?? randomUUID()
    if (match?.start !== entry.start || match.end !== entry.end) {
      result.bounds.push({ episodeId, bounds: { startSample, endSample } })
    }
    const own = adjudication ? ledger.adjudication(episodeId) : ledger.labelBy(episodeId, rater)
    // A label track carries no notes, so it takes none away.
    const note = label.note || (own?.note ?? '')
    if (own?.class === label.class && own.unsure === label.unsure && own.note === note) continue
    result.labels.push({ ...label, note, episodeId, adjudication })
  }
  return result
}

/** Reads labels back from any export, to the sample. Each rater's come in as one edit, which can be undone. */
export async function importLabels(
  library: Library,
  id: string,
  path: string,
  options: LabelImportOptions,
): Promise<LabelsImported> {
  const { study, episodes, edits } = openStudy(library, id)
  const ledger = new Ledger(episodes, edits)
  const entries = await readLabels(path, study, ledger, options.axis)
  const classes = allClasses(readSettings(library).labClasses)
  const labels = entries.flatMap((entry) => {
    if (entry.status === 'proposal') return []
    const rater = entry.rater || options.rater
    if (!rater) throw new UserError(`${path} does not say whose labels it holds. Name the rater.`)
    const adjudication = entry.status === 'adjudicated'
    return [{ ...entry, rater, adjudication, label: checked(path, entry, study, classes) }]
  })

  const added = [...new Set(labels.map(({ rater }) => rater))].flatMap((rater) => {
    const own = changeFor(
      ledger,
      rater,
      labels.filter((label) => label.rater === rater),
    )
    if (own.labels.length + own.bounds.length === 0) return []
    return [ledger.record(own, { id: randomUUID(), rater, nowMs: Date.now() })]
  })
  saveEdits(library, id, added)
  const count = added.flatMap((edit) => edit.labels).length
  return {
    labels: count,
    reshaped: added.flatMap((edit) => edit.bounds).length,
    passedOver: entries.length - count,
  }
}
