import { parse } from 'csv-parse/sync'
import { randomUUID } from 'node:crypto'
import { FormatError, UserError } from '../../core/errors'
import { matchIntervals } from '../../core/evaluation/matching'
import { fold } from '../../core/formats/fold'
import { parseMarkText } from '../../core/formats/tracks/marks'
import { LABEL_ORIGINS, NO_LABEL, change, type Change, type Label } from '../../core/labels/edit'
import { Ledger } from '../../core/labels/ledger'
import { toInterval, toSample, toSampleRange, type SampleRange } from '../../core/model/audio'
import { allClasses, type ClassDefinition } from '../../core/model/classes'
import type { Axis, LabelsImported } from '../../core/model/export'
import type { Study } from '../../core/model/study'
import { ontoAudioAxis } from '../../core/time/sync-map'
import { cellText } from '../files/csv'
import { decodeText } from '../files/decode-text'
import { FileError, blaming } from '../files/file-errors'
import { fileSource } from '../files/file-source'
import { isLabelsCsv } from '../files/own-export'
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

type ClassedLabel = Label & { class: string }

interface FileLabel extends SampleRange {
  /** Null for a proposal. */
  label: ClassedLabel | null
  rater?: string
}

function csvLabels(text: string, study: Study): FileLabel[] {
  let rows: Partial<Record<string, string>>[]
  try {
    const delimiter = /[,;\t]/.exec(text)?.[0] ?? ','
    rows = parse(text, {
      columns: true,
      delimiter,
      skip_records_with_empty_values: true,
      skip_empty_lines: true,
    })
  } catch (error) {
    throw new FormatError(
      `it is not a whole CSV file (${(error as Error).message}). Export it again.`,
    )
  }
  return rows.map((row) => {
    // A spreadsheet may have turned an id that looks like a number into one.
    if (row.study && /^[0-9a-f]{12}$/.test(row.study) && row.study !== study.id) {
      throw new FormatError(`it holds the labels of study ${row.study}, and this is ${study.id}.`)
    }
    const label = {
      class: cellText(row.class ?? ''),
      unsure: row.unsure === '1',
      note: cellText(row.note ?? ''),
      origin: LABEL_ORIGINS.find((origin) => origin === row.origin) ?? 'rater',
      bulk: row.bulk === '1',
      blind: row.blind === '1',
    }
    return {
      startSample: Number(row.start_sample),
      endSample: Number(row.end_sample),
      label: row.status === 'proposal' ? null : label,
      rater: cellText(row.rater ?? '') || undefined,
    }
  })
}

async function readLabels(path: string, study: Study, axis: Axis): Promise<FileLabel[]> {
  const source = fileSource(path)
  if (isLabelsCsv(decodeText(source.read(0, 4096)) ?? '')) {
    return blaming(path, () => csvLabels(decodeText(source.read(0, source.size)) ?? '', study))
  }
  const file = await recogniseFile(path)
  if (file.kind === 'media') throw new FileError(path, 'it is a recording, and holds no labels.')
  const map = mapOnto(axis, study)
  return file.scoring.events.map((event) => {
    const { class: name, status } = parseMarkText(event.label)
    const label =
      status === 'proposal' ? null : { ...NO_LABEL, class: name, unsure: status === 'unsure' }
    return { ...toSampleRange(ontoAudioAxis(map, event)), label }
  })
}

function checked(
  path: string,
  entry: SampleRange & { label: ClassedLabel },
  study: Study,
  classes: ClassDefinition[],
): Label {
  const { startSample, endSample, label } = entry
  const where = `the label at ${toInterval(entry).start} s`
  const isInside =
    startSample >= 0 && endSample > startSample && endSample <= toSample(study.duration)
  if (!isInside || !Number.isInteger(startSample) || !Number.isInteger(endSample)) {
    throw new FileError(
      path,
      `${where} has no length or lies outside the night’s sound. Check the file and its axis.`,
    )
  }
  const known = classes.find(({ id, name }) => [id, name].map(fold).includes(fold(label.class)))
  if (known) return { ...label, class: known.id }
  const ids = classes.map(({ id }) => id).join(', ')
  throw new FileError(
    path,
    `${where} has the class "${label.class}". Add that class, or rename it to one of: ${ids}.`,
  )
}

function changeFor(
  ledger: Ledger,
  rater: string,
  entries: (SampleRange & { label: Label })[],
): Change {
  const located = entries.map((entry) => ({ ...entry, ...toInterval(entry) }))
  const matches = matchIntervals(located, ledger.episodes)
  const result = change('import', {})
  for (const entry of located) {
    const { startSample, endSample, label } = entry
    const match = matches.get(entry)
    const episodeId = match?.id ?? randomUUID()
    if (match?.start !== entry.start || match.end !== entry.end) {
      result.bounds.push({ episodeId, bounds: { startSample, endSample } })
    }
    const own = ledger.labelBy(episodeId, rater)
    // A label track carries no notes, so it takes none away.
    const note = label.note || (own?.note ?? '')
    if (own?.class === label.class && own.unsure === label.unsure && own.note === note) continue
    result.labels.push({ ...label, note, episodeId, adjudication: false })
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
  const entries = await readLabels(path, study, options.axis)
  const classes = allClasses(readSettings(library).labClasses)
  const labels = entries.flatMap(({ label, ...entry }) => {
    if (!label) return []
    const rater = entry.rater ?? options.rater
    if (!rater) throw new UserError(`${path} does not say whose labels it holds. Name the rater.`)
    return [{ ...entry, rater, label: checked(path, { ...entry, label }, study, classes) }]
  })

  const ledger = new Ledger(episodes, edits)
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
