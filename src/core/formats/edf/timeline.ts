import { FormatError } from '../../errors'
import { MAX_EDF_ANNOTATION_BYTES, MAX_EDF_GAPS, MAX_EDF_RECORDS } from '../../limits'
import { MAX_STATED_SECONDS, checkLimit } from '../../limits'
import type { Interval } from '../../time/interval'
import { counted } from '../../words'
import type { ByteSource } from '../byte-source'
import { checkAnnotationCount, parseAnnotationLists, type Annotation } from './annotations'
import type { EdfHeader } from './header'

/** Writers round their time stamps, so a smaller step between records is no gap. */
const STAMP_TOLERANCE_SECONDS = 0.005

const EXPORT_AGAIN = 'Export one night again.'

/** Records that follow each other without a gap. */
export interface Run extends Interval {
  firstRecord: number
  recordCount: number
}

/** All times count from the first record's start, which lies `firstOnset` after the header's time. */
export interface Timeline {
  firstOnset: number
  runs: Run[]
  annotations: Annotation[]
  warnings: string[]
}

function countRecords(header: EdfHeader, size: number, warnings: string[]): number {
  const held = Math.floor((size - header.headerBytes) / header.recordBytes)
  const spare = (size - header.headerBytes) % header.recordBytes
  const stated = header.recordCount
  if (held === 0)
    throw new FormatError('it has an EDF header and no data. Copy or export it again.')
  if (stated === null) {
    warnings.push(
      `The header gives no length, as when a recording is cut off; ${held} records were found.`,
    )
  } else if (held < stated) {
    warnings.push(
      `The file is shorter than its header says: it holds ${held} of ${stated} records.`,
    )
  } else if (held > stated) {
    warnings.push(
      `The file is longer than its header says: only the stated ${stated} of ${held} records were read.`,
    )
  } else if (spare > 0) {
    warnings.push(`The file is longer than its header says, by ${counted(spare, 'byte')}.`)
  }
  return Math.min(held, stated ?? held)
}

function isPlausible({ onset, duration }: Annotation): boolean {
  return Math.abs(onset) + duration < MAX_STATED_SECONDS / 2
}

function checkAnnotationBytes(bytes: number): void {
  checkLimit(bytes, MAX_EDF_ANNOTATION_BYTES, 'MB of annotations', EXPORT_AGAIN)
}

/** Each record's own time stamp, and all the annotations. */
function readLists(
  source: ByteSource,
  header: EdfHeader,
  recordCount: number,
): { onsets: (number | null)[]; annotations: Annotation[]; unreadable: number } {
  const channels = header.signals.filter((signal) => signal.isAnnotations)
  const onsets: (number | null)[] = []
  const annotations: Annotation[] = []
  let unreadable = 0
  let textLength = 0
  const samples = channels.reduce((sum, { samplesPerRecord }) => sum + samplesPerRecord, 0)
  checkAnnotationBytes(samples * header.bytesPerSample)
  for (let record = 0; record < recordCount && channels.length > 0; record++) {
    const offset = header.headerBytes + record * header.recordBytes
    const lists = channels.map(({ offsetInRecord, samplesPerRecord }) =>
      parseAnnotationLists(
        source.read(offset + offsetInRecord, samplesPerRecord * header.bytesPerSample),
      ),
    )
    for (const list of lists) {
      unreadable += list.unreadable
      for (const annotation of list.annotations) {
        if (isPlausible(annotation)) annotations.push(annotation)
        else unreadable++
        textLength += annotation.text.length
      }
      checkAnnotationCount(annotations)
      checkAnnotationBytes(textLength)
    }
    // Records of no length only carry annotations, and their stamps say nothing of a start or a gap.
    if (header.recordSeconds > 0) onsets.push(lists[0].recordOnset)
  }
  return { onsets, annotations, unreadable }
}

export function readTimeline(source: ByteSource, header: EdfHeader): Timeline {
  const { recordSeconds } = header
  const warnings: string[] = []
  const recordCount = countRecords(header, source.size, warnings)
  checkLimit(recordCount, MAX_EDF_RECORDS, 'records', EXPORT_AGAIN)
  const { onsets, annotations, unreadable } = readLists(source, header, recordCount)
  const runs: Run[] = [{ start: 0, end: 0, firstRecord: 0, recordCount: 0 }]
  const firstOnset = onsets.at(0) ?? 0
  let wrongStamps = 0

  for (let record = 0; record < recordCount; record++) {
    const onset = onsets.at(record) ?? null
    let run = runs[runs.length - 1]
    const step = onset === null ? 0 : onset - firstOnset - run.end
    // One damaged stamp must not move the rest of the night, so a gap needs the next to agree.
    const isContradicted = onset !== null && (onsets.at(record + 1) ?? onset) < onset
    if (step < -STAMP_TOLERANCE_SECONDS || (step > STAMP_TOLERANCE_SECONDS && isContradicted)) {
      wrongStamps++
    } else if (step > STAMP_TOLERANCE_SECONDS) {
      run = { start: run.end + step, end: 0, firstRecord: record, recordCount: 0 }
      checkLimit(runs.length, MAX_EDF_GAPS, 'gaps', EXPORT_AGAIN)
      runs.push(run)
    }
    run.end = run.start + ++run.recordCount * recordSeconds
  }

  if (!(Math.abs(firstOnset) + runs[runs.length - 1].end <= MAX_STATED_SECONDS)) {
    throw new FormatError('it claims to last over a month, so it is damaged. Export it again.')
  }
  if (unreadable > 0) warnings.push(`Left out ${counted(unreadable, 'damaged annotation')}.`)
  if (wrongStamps > 0) {
    warnings.push(
      `The time stamp is out of order in ${counted(wrongStamps, 'record')}. The file’s order was kept.`,
    )
  }
  return {
    firstOnset,
    runs,
    annotations: annotations
      .map((annotation) => ({ ...annotation, onset: annotation.onset - firstOnset }))
      .sort((a, b) => a.onset - b.onset),
    warnings,
  }
}
