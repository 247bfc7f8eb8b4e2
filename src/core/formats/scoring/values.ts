import { FormatError } from '../../errors'
import { parseNumber, type DecimalMark } from '../table/numbers'
import {
  parseDate,
  parseDayNumber,
  parseStamp,
  type Stamp,
  type WrittenDate,
} from '../table/stamps'

const MAX_QUOTED_LENGTH = 40

/** `place` is "line 12" or "event 3", and `what` is "the start". */
export function badValue(place: string, what: string, value: string, wanted: string): FormatError {
  const shown = value.length > MAX_QUOTED_LENGTH ? `${value.slice(0, MAX_QUOTED_LENGTH)}…` : value
  const fault =
    value === '' ? `lacks ${what}` : `gives ${what} as "${shown}", which is not ${wanted}`
  return new FormatError(`${place} ${fault}. Correct it, or export the scoring again.`)
}

export function numberAt(place: string, what: string, text: string, mark?: DecimalMark): number {
  const value = parseNumber(text, mark)
  if (value === null) throw badValue(place, what, text, 'a number')
  return value
}

export function epochSecondsAt(place: string, text: string): number {
  const seconds = parseNumber(text) ?? 0
  if (seconds <= 0) throw badValue(place, 'the length of an epoch', text, 'a number of seconds')
  return seconds
}

export function stampAt(place: string, what: string, text: string): Stamp {
  const stamp = parseStamp(text)
  if (stamp === null) throw badValue(place, what, text, 'a clock time')
  return stamp
}

/** A spreadsheet may have added a time of day. */
export function dateAt(place: string, what: string, text: string): WrittenDate {
  const date = parseDate(text) ?? parseDayNumber(text) ?? parseStamp(text)?.date
  if (!date) throw badValue(place, what, text, 'a date')
  return date
}

/** Says where, and not what: a note among the rows may name the patient. */
export function leftOutWarnings(remarks: readonly { line: number }[]): string[] {
  const lines = remarks.map(({ line }) => line)
  if (lines.length === 0) return []
  if (lines.length === 1) return [`Line ${lines[0]} is no event or stage, and was left out.`]
  return [`${lines.length} lines are no event or stage, and were left out, from line ${lines[0]}.`]
}
