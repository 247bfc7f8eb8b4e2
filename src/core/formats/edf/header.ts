import { FormatError } from '../../errors'
import { MAX_EDF_CHANNELS, checkLimit } from '../../limits'
import { calendarDate, fullYear, timeOfDay } from '../../time/wall-clock'
import type { StartClock, WallClock } from '../../time/wall-clock'
import type { ByteSource } from '../byte-source'
import { decodeEdfText } from './text'

export const BLOCK_BYTES = 256

export const FILE_FIELDS = {
  version: 8,
  patient: 80,
  recording: 80,
  date: 8,
  time: 8,
  headerBytes: 8,
  reserved: 44,
  recordCount: 8,
  recordSeconds: 8,
  signalCount: 4,
}

export const SIGNAL_FIELDS = {
  label: 16,
  transducer: 80,
  unit: 8,
  physicalMin: 8,
  physicalMax: 8,
  digitalMin: 8,
  digitalMax: 8,
  filters: 80,
  samplesPerRecord: 8,
  reserved: 32,
}

export const MONTHS = 'JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC'.split(' ')

export interface SignalHeader {
  label: string
  transducer: string
  unit: string
  isAnnotations: boolean
  samplesPerRecord: number
  offsetInRecord: number
  /** physical = gain · digital + offset. Null where the header's ranges are blank or empty. */
  calibration: { gain: number; offset: number; range: [number, number] } | null
}

/** Leaves out the patient field, so that no name can travel further. */
export interface EdfHeader {
  format: 'edf' | 'edf+' | 'bdf' | 'bdf+'
  bytesPerSample: 2 | 3
  start: StartClock | null
  /** The EDF+ subfields of the equipment, and any that follow. */
  equipment: string
  headerBytes: number
  /** Null where the recorder never filled it in. */
  recordCount: number | null
  recordSeconds: number
  recordBytes: number
  signals: SignalHeader[]
  warnings: string[]
}

/** Each field holds its value for all `count` items before the next field begins. */
function readFields<Name extends string>(
  bytes: Uint8Array,
  widths: Record<Name, number>,
  count: number,
): Record<Name, string>[] {
  const items = Array.from({ length: count }, () => ({}) as Record<Name, string>)
  let position = 0
  for (const name of Object.keys(widths) as Name[]) {
    for (const item of items) {
      const field = bytes.subarray(position, (position += widths[name]))
      item[name] = decodeEdfText(field).replaceAll('\0', ' ').trim()
    }
  }
  return items
}

function numberIn(field: string): number {
  return field === '' ? NaN : Number(field.replace(',', '.'))
}

function damaged(what: string, value: string): FormatError {
  return new FormatError(
    `its EDF header is damaged: ${what} reads "${value}". Export the recording again.`,
  )
}

function countIn(field: string, what: string, least: number): number {
  const count = numberIn(field)
  if (!Number.isInteger(count) || count < least) throw damaged(what, field)
  return count
}

function threeNumbers(field: string): number[] {
  const parts = /^(\d+)\D+(\d+)\D+(\d+)$/.exec(field)
  return parts ? parts.slice(1).map(Number) : [NaN, NaN, NaN]
}

function readDate(field: string, recording: string): WallClock | null {
  const [day, month, year] = threeNumbers(field)
  const full = /^Startdate (\d\d)-([A-Z]{3})-(\d{4})/i.exec(recording)
  if (full) {
    const fullDate = calendarDate(+full[3], MONTHS.indexOf(full[2].toUpperCase()) + 1, +full[1])
    // The long form only adds the century: anonymisers tend to forget it.
    const agrees = Number.isNaN(day) || (+full[1] === day && +full[3] % 100 === year % 100)
    if (fullDate !== null && agrees) return fullDate
  }
  const date = calendarDate(fullYear(year), month, day)
  // 01.01.85 is the standard's way to withhold the date.
  return date === calendarDate(1985, 1, 1) ? null : date
}

function readStart(fields: Record<keyof typeof FILE_FIELDS, string>): StartClock | null {
  const [hours, minutes, seconds] = threeNumbers(fields.time)
  const time = timeOfDay(hours, minutes, seconds)
  if (time === null) return null
  return { timeOfDay: time, date: readDate(fields.date, fields.recording), swappedDate: null }
}

function startWarnings(start: StartClock | null, date: string): string[] {
  if (start === null) return ['The header has no valid start time.']
  return start.date === null && !/^01\D01\D85$/.test(date) ? ['The header has no valid date.'] : []
}

/** The number of signals settles the header's length, unless only the stated one fits the records. */
function dataOffset(needed: number, stated: string, size: number, recordBytes: number): number {
  if (numberIn(stated) === needed) return needed
  const fitting = [needed, numberIn(stated)].find(
    (offset) => offset >= needed && offset < size && (size - offset) % recordBytes === 0,
  )
  if (fitting === undefined) throw damaged('its length', stated)
  return fitting
}

function calibrationOf(
  fields: Record<keyof typeof SIGNAL_FIELDS, string>,
): SignalHeader['calibration'] {
  const physicalMin = numberIn(fields.physicalMin)
  const physicalMax = numberIn(fields.physicalMax)
  const digitalMin = numberIn(fields.digitalMin)
  const gain = (physicalMax - physicalMin) / (numberIn(fields.digitalMax) - digitalMin)
  const offset = physicalMin - gain * digitalMin
  return Number.isFinite(gain + offset) && gain !== 0
    ? { gain, offset, range: [physicalMin, physicalMax] }
    : null
}

function isBdf(head: Uint8Array): boolean {
  return head[0] === 0xff && decodeEdfText(head.subarray(1, 8)) === 'BIOSEMI'
}

/** `head` is the start of a file. A table whose first cell is 0 has a line break; EDF has none. */
export function looksLikeEdf(head: Uint8Array): boolean {
  if (isBdf(head)) return true
  const hasVersion = /^0[ \0]{7}$/.test(decodeEdfText(head.subarray(0, 8)))
  return hasVersion && !head.subarray(168, BLOCK_BYTES).includes(0x0a)
}

export function readEdfHeader(source: ByteSource): EdfHeader {
  const head = source.read(0, BLOCK_BYTES)
  if (!looksLikeEdf(head)) throw new FormatError('it is not an EDF or BDF file.')
  const cutShort = new FormatError('it ends inside its EDF header. Copy or export it again.')
  if (head.length < BLOCK_BYTES) throw cutShort

  const [fields] = readFields(head, FILE_FIELDS, 1)
  const signalCount = countIn(fields.signalCount, 'the number of signals', 1)
  const neededBytes = BLOCK_BYTES * (signalCount + 1)
  if (source.size < neededBytes) throw cutShort
  checkLimit(signalCount, MAX_EDF_CHANNELS, 'channels', 'Export fewer of them.')
  const recordSeconds = numberIn(fields.recordSeconds)
  if (!(recordSeconds >= 0 && recordSeconds < Infinity)) {
    throw damaged('the length of a record', fields.recordSeconds)
  }

  const bytesPerSample = isBdf(head) ? 3 : 2
  let recordBytes = 0
  const signalBytes = source.read(BLOCK_BYTES, BLOCK_BYTES * signalCount)
  const signals = readFields(signalBytes, SIGNAL_FIELDS, signalCount).map((signal) => {
    const what = `the number of samples of "${signal.label}"`
    const samplesPerRecord = countIn(signal.samplesPerRecord, what, 0)
    const offsetInRecord = recordBytes
    recordBytes += samplesPerRecord * bytesPerSample
    return {
      label: signal.label,
      transducer: signal.transducer,
      unit: signal.unit,
      isAnnotations: /^[EB]DF Annotations$/i.test(signal.label),
      samplesPerRecord,
      offsetInRecord,
      calibration: calibrationOf(signal),
    }
  })
  if (recordBytes === 0) throw damaged('the size of a record', '0')

  const headerBytes = dataOffset(neededBytes, fields.headerBytes, source.size, recordBytes)
  const start = readStart(fields)
  const warnings = startWarnings(start, fields.date)
  if (numberIn(fields.headerBytes) !== neededBytes) {
    warnings.push('The header’s length does not fit its number of signals, and was worked out.')
  }
  const family = isBdf(head) ? 'bdf' : 'edf'
  const recordCount = numberIn(fields.recordCount)
  return {
    format: /^[EB]DF\+/.test(fields.reserved) ? `${family}+` : family,
    bytesPerSample,
    start,
    equipment: fields.recording.split(' ').slice(4).join(' '),
    headerBytes,
    recordCount: Number.isInteger(recordCount) && recordCount > 0 ? recordCount : null,
    recordSeconds,
    recordBytes,
    signals,
    warnings,
  }
}
