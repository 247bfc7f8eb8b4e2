import { clamp } from '../../dsp/statistics'
import { formatWallClock, type StartClock } from '../../time/wall-clock'
import { exactSeconds } from '../tracks/marks'
import { BEFORE_DURATION, END_OF_TEXT, type Annotation } from './annotations'
import { BLOCK_BYTES, FILE_FIELDS, MONTHS, SIGNAL_FIELDS } from './header'

const DIGITAL_MIN = -32768
const DIGITAL_MAX = 32767

export interface SignalToWrite {
  label: string
  unit: string
  /** A whole number, as records last one second. */
  rateHz: number
  min: number
  max: number
  /** The samples of one second. Called once for each, in order. */
  second(index: number): ArrayLike<number>
}

export interface EdfToWrite {
  /** One word. The patient field is always written as unknown. */
  equipment: string
  start: StartClock | null
  seconds: number
  signals: SignalToWrite[]
  /** Counted from `start`. */
  annotations: Annotation[]
}

const utf8 = new TextEncoder()

function writeFields<Name extends string>(
  widths: Record<Name, number>,
  items: Partial<Record<Name, string | number>>[],
): string {
  return (Object.keys(widths) as Name[])
    .flatMap((name) =>
      items.map((item) => {
        const text = String(item[name] ?? '')
        if (text.length > widths[name]) throw new RangeError(`"${text}" is too long for ${name}`)
        return text.padEnd(widths[name])
      }),
    )
    .join('')
}

function clockFields({
  start,
  equipment,
}: EdfToWrite): Record<'recording' | 'date' | 'time', string> {
  const clock = (start?.date ?? 0) + Math.floor(start?.timeOfDay ?? 0)
  const [year, month, day, ...time] = formatWallClock(clock).split(/[-T:]/)
  const dated = start !== null && start.date !== null
  return {
    recording: `Startdate ${dated ? `${day}-${MONTHS[+month - 1]}-${year}` : 'X'} X X ${equipment}`,
    date: dated ? `${day}.${month}.${year.slice(2)}` : '01.01.85',
    time: time.join('.'),
  }
}

function annotationList(onset: number, duration: number, text: string): Uint8Array {
  const stamp = (onset < 0 ? '' : '+') + exactSeconds(onset)
  const lasting = duration > 0 ? BEFORE_DURATION + exactSeconds(duration) : ''
  return utf8.encode(
    `${stamp}${lasting}${END_OF_TEXT}${text.replace(/\p{Cc}/gu, ' ')}${END_OF_TEXT}\0`,
  )
}

/** Each record's lists: its own time stamp, then its even share of the annotations. */
function annotationRecords({ start, seconds, annotations }: EdfToWrite): Uint8Array[][] {
  const fraction = (start?.timeOfDay ?? 0) % 1
  const share = Math.ceil(annotations.length / seconds)
  return Array.from({ length: seconds }, (_, record) => [
    annotationList(record + fraction, 0, ''),
    ...annotations
      .slice(record * share, (record + 1) * share)
      .map(({ onset, duration, text }) => annotationList(onset + fraction, duration, text)),
  ])
}

/** A continuous EDF+ file: its header, then one record at a time. */
export function* writeEdf(edf: EdfToWrite): Generator<Uint8Array> {
  const lists = annotationRecords(edf)
  const annotationBytes = lists.reduce(
    (most, record) =>
      Math.max(
        most,
        record.reduce((bytes, list) => bytes + list.length, 0),
      ),
    0,
  )
  const headers = [
    ...edf.signals,
    { label: 'EDF Annotations', unit: '', rateHz: Math.ceil(annotationBytes / 2), min: -1, max: 1 },
  ].map(({ label, unit, rateHz, min, max }) => ({
    label,
    unit,
    physicalMin: min,
    physicalMax: max,
    digitalMin: DIGITAL_MIN,
    digitalMax: DIGITAL_MAX,
    samplesPerRecord: rateHz,
  }))
  const file = {
    version: 0,
    patient: 'X X X X',
    ...clockFields(edf),
    headerBytes: BLOCK_BYTES * (headers.length + 1),
    reserved: 'EDF+C',
    recordCount: edf.seconds,
    recordSeconds: 1,
    signalCount: headers.length,
  }
  yield utf8.encode(writeFields(FILE_FIELDS, [file]) + writeFields(SIGNAL_FIELDS, headers))

  const recordBytes = 2 * headers.reduce((count, header) => count + header.samplesPerRecord, 0)
  for (let index = 0; index < edf.seconds; index++) {
    const record = new Uint8Array(recordBytes)
    const view = new DataView(record.buffer)
    let at = 0
    for (const signal of edf.signals) {
      const values = signal.second(index)
      for (let i = 0; i < signal.rateHz; i++, at += 2) {
        const share = clamp((values[i] - signal.min) / (signal.max - signal.min), 0, 1)
        view.setInt16(at, Math.round(DIGITAL_MIN + share * (DIGITAL_MAX - DIGITAL_MIN)), true)
      }
    }
    for (const list of lists[index]) {
      record.set(list, at)
      at += list.length
    }
    yield record
  }
}
