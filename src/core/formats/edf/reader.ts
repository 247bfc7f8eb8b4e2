import type { Signal } from '../../model/psg'
import { touching, type Interval } from '../../time/interval'
import { movedBy, type StartClock } from '../../time/wall-clock'
import type { ByteSource } from '../byte-source'
import { guessRole } from '../channel-roles'
import type { Annotation } from './annotations'
import { readEdfHeader, type EdfHeader, type SignalHeader } from './header'
import { readTimeline, type Run } from './timeline'

export interface EdfSignal extends Signal {
  /** The physical values at the two ends of the digital range. */
  range: [number, number]
  bits: number
  /** In double precision, which a 24-bit sample needs. */
  firstValues(count: number): number[]
}

/** An EDF, EDF+ or BDF file. Times count from `start`. */
export interface Recording extends Pick<EdfHeader, 'format' | 'equipment'> {
  start: StartClock | null
  duration: number
  signals: EdfSignal[]
  gaps: Interval[]
  annotations: Annotation[]
  warnings: string[]
}

/** Only a damaged header states more. */
const MAX_RATE_HZ = 1e6

/** Reading past other channels' bytes costs less than a call for each small record. */
const SMALL_RECORD_BYTES = 8192
const SMALL_RECORDS_PER_READ = 64

type Samples = Float32Array | Float64Array

function decodeSamples(bytes: Uint8Array, width: 2 | 3, signal: SignalHeader, into: Samples): void {
  const { gain, offset } = signal.calibration ?? { gain: 1, offset: 0 }
  for (let i = 0, at = 0; at + width <= bytes.length; i++, at += width) {
    // The top byte goes to the top of a 32-bit integer, so that shifting back keeps the sign.
    const digital =
      width === 2
        ? ((bytes[at + 1] << 24) >> 16) | bytes[at]
        : ((bytes[at + 2] << 24) >> 8) | (bytes[at + 1] << 8) | bytes[at]
    into[i] = gain * digital + offset
  }
}

function openSignal(
  source: ByteSource,
  header: EdfHeader,
  signal: SignalHeader,
  runs: Run[],
): EdfSignal {
  const { samplesPerRecord } = signal
  const width = header.bytesPerSample
  const rateHz = samplesPerRecord / header.recordSeconds
  const recordsPerRead = header.recordBytes <= SMALL_RECORD_BYTES ? SMALL_RECORDS_PER_READ : 1
  const runsInSamples = runs.map(({ start, firstRecord, recordCount }) => {
    const first = Math.round(start * rateHz)
    return { start: first, end: first + recordCount * samplesPerRecord, firstRecord }
  })
  const fill = <Values extends Samples>(values: Values, fromSample: number): Values => {
    const toSample = fromSample + values.length
    values.fill(NaN)
    for (const run of touching(runsInSamples, { start: fromSample, end: toSample })) {
      const last = Math.min(toSample, run.end)
      const offsetOf = (sample: number): number =>
        header.headerBytes +
        (run.firstRecord + Math.floor((sample - run.start) / samplesPerRecord)) *
          header.recordBytes +
        signal.offsetInRecord +
        ((sample - run.start) % samplesPerRecord) * width
      const endOfRecord = (sample: number, records: number): number =>
        Math.min(
          last,
          sample - ((sample - run.start) % samplesPerRecord) + records * samplesPerRecord,
        )
      for (let sample = Math.max(fromSample, run.start); sample < last;) {
        const [first, end] = [offsetOf(sample), endOfRecord(sample, recordsPerRead)]
        const bytes = source.read(first, offsetOf(end - 1) + width - first)
        while (sample < end) {
          const [at, next] = [offsetOf(sample) - first, endOfRecord(sample, 1)]
          const own = bytes.subarray(at, at + (next - sample) * width)
          decodeSamples(own, width, signal, values.subarray(sample - fromSample))
          sample = next
        }
      }
    }
    return values
  }
  const sampleCount = runsInSamples[runsInSamples.length - 1].end
  const digitalLimit = 2 ** (8 * width - 1)
  return {
    label: signal.label,
    rateHz,
    unit: signal.calibration ? signal.unit : '',
    role: guessRole(signal.label, signal.transducer, rateHz),
    range: signal.calibration?.range ?? [-digitalLimit, digitalLimit],
    bits: 8 * width,
    sampleCount,
    read: (fromSample, toSample) => fill(new Float32Array(toSample - fromSample), fromSample),
    firstValues: (count) => [...fill(new Float64Array(Math.min(count, sampleCount)), 0)],
  }
}

function labelsOf(signals: readonly SignalHeader[]): string {
  return signals.map(({ label }) => `"${label}"`).join(', ')
}

/** Reads the header and the annotations. A signal's samples stay in `source` until asked for. */
export function openEdf(source: ByteSource): Recording {
  const header = readEdfHeader(source)
  const { firstOnset, runs, annotations, ...timeline } = readTimeline(source, header)
  const channels = header.signals.filter((signal) => !signal.isAnnotations)
  const signals = channels.filter((signal) => {
    const rateHz = signal.samplesPerRecord / header.recordSeconds
    return rateHz > 0 && rateHz <= MAX_RATE_HZ
  })

  const warnings = [...header.warnings, ...timeline.warnings]
  const rateless = channels.filter((signal) => !signals.includes(signal))
  // A file of annotations alone has records of no length, and may have a checksum beside them.
  const isOfAnnotations = header.recordSeconds === 0 && channels.length < header.signals.length
  if (rateless.length > 0 && !isOfAnnotations) {
    warnings.push(`The header gives no usable rate for ${labelsOf(rateless)}: left out.`)
  }
  const uncalibrated = signals.filter((signal) => signal.calibration === null)
  if (uncalibrated.length > 0) {
    warnings.push(
      `The header gives no range for ${labelsOf(uncalibrated)}: the values are raw numbers, with no unit.`,
    )
  }
  return {
    format: header.format,
    equipment: header.equipment,
    start: header.start && movedBy(header.start, firstOnset),
    duration: runs[runs.length - 1].end,
    signals: signals.map((signal) => openSignal(source, header, signal, runs)),
    gaps: runs.slice(1).map((run, i) => ({ start: runs[i].end, end: run.start })),
    annotations,
    warnings,
  }
}
