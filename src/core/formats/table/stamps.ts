import {
  calendarDate,
  fullYear,
  SECONDS_PER_DAY,
  timeOfDay,
  type WallClock,
} from '../../time/wall-clock'
import { fold } from '../fold'

/** A date's two readings. They are equal where its form allows only one. */
export interface WrittenDate {
  'day-first': WallClock | null
  'month-first': WallClock | null
}

/** A clock time as a file writes it, with or without a date. */
export interface Stamp {
  date: WrittenDate | null
  timeOfDay: number
  hasSeconds: boolean
  isUtc: boolean
}

/** Longer text is no date or time, and is kept from the patterns below. */
const MAX_LENGTH = 60

export const SPREADSHEET_DAY_OF_1970 = 25_569

const MONTH_NAMES = [
  /^(jan|gen|ene|oca)/,
  /^(feb|fev|sub)/,
  /^(mar|mrz)/,
  /^(apr|avr|abr|nis)/,
  /^(may|mai|mag)/,
  /^(jun|juin|giu|haz)/,
  /^(jul|juil|lug|tem)/,
  /^(aug|aou|ago|agu)/,
  /^(sep|set|eyl)/,
  /^(oct|okt|ott|eki)/,
  /^(nov|kas)/,
  /^(dec|dez|dic|ara)/,
]

const TIME =
  /(?:^|[\sT])(\d{1,2})[:.](\d\d)(?:[:.](\d\d)(?:[.,:](\d+))?)?\s*(?:([ap])\.?\s?m\.?|ö([ös]))?\s*(Z|UTC|[+-]\d\d:?\d\d)?$/i

function certain(date: WallClock | null): WrittenDate | null {
  return date === null ? null : { 'day-first': date, 'month-first': date }
}

function dateWithMonthName(text: string): WrittenDate | null {
  const words = fold(text).replaceAll(' de ', ' ')
  const parts =
    /^(?:[a-z]+ )?(?<day>\d\d?) ?(?<month>[a-z]+) ?(?<year>\d{4}|\d\d)$/.exec(words) ??
    /^(?:[a-z]+ )?(?<month>[a-z]+) (?<day>\d\d?) (?<year>\d{4}|\d\d)$/.exec(words)
  if (!parts?.groups) return null
  const { day, month, year } = parts.groups
  const number = MONTH_NAMES.findIndex((name) => name.test(month)) + 1
  return certain(calendarDate(fullYear(+year), number, +day))
}

export function parseDate(text: string): WrittenDate | null {
  if (text.length > MAX_LENGTH) return null
  const iso = /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)$/.exec(text) ?? /^(\d{4})(\d\d)(\d\d)$/.exec(text)
  if (iso) return certain(calendarDate(+iso[1], +iso[2], +iso[3]))
  const parts = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)$/.exec(text)
  if (!parts) return dateWithMonthName(text)
  const year = fullYear(+parts[4])
  const dayFirst = calendarDate(year, +parts[3], +parts[1])
  const monthFirst = calendarDate(year, +parts[1], +parts[3])
  // No country that writes its dates with dots puts the month first.
  if (parts[2] === '.') return certain(dayFirst ?? monthFirst)
  if (dayFirst === null && monthFirst === null) return null
  return { 'day-first': dayFirst, 'month-first': monthFirst }
}

/** Where a date is expected: a spreadsheet that has lost its format shows 2024-05-30 as 45442. */
export function parseDayNumber(text: string): WrittenDate | null {
  return /^[3-6]\d{4}$/.test(text)
    ? certain((Number(text) - SPREADSHEET_DAY_OF_1970) * SECONDS_PER_DAY)
    : null
}

/** `22:41:07`, `22.41.07`, `10:41:07,250 PM`, each with or without a date before it. */
export function parseStamp(text: string): Stamp | null {
  const parts = text.length > MAX_LENGTH ? null : TIME.exec(text)
  if (!parts) return null
  const [written, hours, minutes, seconds, fraction, english, turkish, zone] = parts as (
    string | undefined
  )[]
  // 12.30 is a number.
  if (seconds === undefined && !written?.includes(':')) return null
  const half = (english ?? turkish)?.toLowerCase()
  if (half !== undefined && Number(hours) > 12) return null
  const afternoon = half === 'p' || half === 's' ? 12 : 0
  const time = timeOfDay(
    half === undefined ? Number(hours) : (Number(hours) % 12) + afternoon,
    Number(minutes),
    Number(`${seconds ?? 0}.${fraction ?? 0}`),
  )
  const before = text.slice(0, parts.index).replace(/[\s,-]+$/, '')
  const date = before === '' ? null : parseDate(before)
  if (time === null || (before !== '' && date === null)) return null
  const isUtc = /^(Z|UTC)$/i.test(zone ?? '')
  return { date, timeOfDay: time, hasSeconds: seconds !== undefined, isUtc }
}

/** A length of time, in seconds, written as `1:02:03.5` or `02:03`. */
export function parseElapsed(text: string): number | null {
  const parts = /^(?:(\d{1,3}):)?(\d{1,3}):([0-5]\d(?:[.,]\d+)?)$/.exec(text)
  if (!parts) return null
  return (Number(parts[1] ?? 0) * 60 + Number(parts[2])) * 60 + Number(parts[3].replace(',', '.'))
}
