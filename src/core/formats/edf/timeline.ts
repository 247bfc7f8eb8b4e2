import { FormatError } from '../../errors'
import type { Interval } from '../../time/interval'
import { SECONDS_PER_DAY } from '../../time/wall-clock'
import type { ByteSource } from '../byte-source'
import { parseAnnotationLists, type Annotation } from './annotations'
import type { EdfHeader } from './header'

/** Writers round their time stamps, so a smaller step between records is no gap. */
const STAMP_TOLERANCE_SECONDS = 0.005

const MAX_SECONDS = 31 * SECONDS_PER_DAY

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
  }
  return Math.min(held, stated ?? held)
}

export function readTimeline(source: ByteSource, header: EdfHeader): Timeline {
  const { recordSeconds } = header
  const warnings: string[] = []
  const recordCount = countRecords(header, source.size, warnings)
  const channels = header.signals.filter((signal) => signal.isAnnotations)
  const annotations: Annotation[] = []
  const runs: Run[] = [{ start: 0, end: 0, firstRecord: 0, recordCount: 0 }]
  let firstOnset = 0
  let unreadable = 0
  let backwardSteps = 0

  for (let record = 0; record < recordCount; record++) {
    const offset = header.headerBytes + record * header.recordBytes
    const lists = channels.map(({ offsetInRecord, samplesPerRecord }) =>
      parseAnnotationLists(
        source.read(offset + offsetInRecord, samplesPerRecord * header.bytesPerSample),
      ),
    )
    for (const list of lists) {
      for (const annotation of list.annotations) annotations.push(annotation)
      unreadable += list.unreadable
    }

    // Records of no length only carry annotations, and their stamps say nothing of a start or a gap.
    const onset = recordSeconds > 0 ? (lists.at(0)?.recordOnset ?? null) : null
    if (record === 0) firstOnset = onset ?? 0
    let run = runs[runs.length - 1]
    const step = onset === null ? 0 : onset - firstOnset - run.end
    if (step < -STAMP_TOLERANCE_SECONDS) backwardSteps++
    if (step > STAMP_TOLERANCE_SECONDS) {
      run = { start: run.end + step, end: 0, firstRecord: record, recordCount: 0 }
      runs.push(run)
    }
    run.end = run.start + ++run.recordCount * recordSeconds
  }

  if (!(Math.abs(firstOnset) + runs[runs.length - 1].end <= MAX_SECONDS)) {
    throw new FormatError('it claims to last over a month, so it is damaged. Export it again.')
  }
  if (unreadable > 0) warnings.push(`${unreadable} damaged annotations were left out.`)
  if (backwardSteps > 0) {
    warnings.push(
      `${backwardSteps} records are stamped too early, and were read in the file's order.`,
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
