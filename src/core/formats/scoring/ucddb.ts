import { fold } from '../fold'
import { plainLines, type Line } from '../table/rows'
import { assemble } from './assemble'
import { placeByClock, type ClockRow } from './clock-rows'
import type { ScoringFormat } from './scoring'
import { EPOCH_SECONDS, epochEntry } from './stages'
import { badValue, leftOutWarnings, numberAt, stampAt } from './values'

const STAGE_CODES = ['W', 'REM', 'N1', 'N2', 'N3', 'N3'] as const
const MAX_TITLE_LINES = 3

/** A time, a type that may hold a space, perhaps PB or CS, and then the duration. */
const ROW =
  /^([\d:.]+(?: ?[ap]m)?)[\s;,|]+([a-z][\w-]*(?: event)?)(?:[\s;,|]+(?:pb|cs)\b)?[\s;,|]+(\d+(?:\.\d+)?)(?![^\s;,|])/di

function isHeader({ text }: Line): boolean {
  return fold(text).startsWith('time type pb cs duration')
}

function rowOf({ line, text }: Line, header: string): ClockRow {
  const place = `line ${line}`
  const parts = ROW.exec(text)
  // With its duration blank, a row's next number is the lowest saturation.
  const isPastDuration =
    / {2}Low/.test(header) && (parts?.indices?.[3]?.[0] ?? 0) >= header.indexOf('Low')
  if (!parts || isPastDuration)
    throw badValue(place, 'the event', text, 'a time, a type and a duration')
  const [, time, label, seconds] = parts
  return {
    place,
    label,
    meaning: /^possible$/i.test(label) ? 'other' : null,
    start: stampAt(place, 'the start', time),
    until: numberAt(place, 'the duration', seconds),
  }
}

export const ucddbEvents: ScoringFormat = {
  id: 'ucddb-respevt',
  name: 'UCDDB respiratory events',
  recognises: (text) => plainLines(text).some(isHeader),
  read(text, choices) {
    const lines = plainLines(text)
    const header = lines.findIndex(isHeader)
    const body = lines.slice(header + 1)
    const isRow = (line: Line): boolean => /^\d|:\d\d\b/.test(line.text)
    const rows = body.filter(isRow).map((line) => rowOf(line, lines[header]?.text ?? ''))
    const placed = placeByClock(rows, {}, choices)
    const remarks = body.filter((line) => !isRow(line))
    placed.warnings.push(...leftOutWarnings(remarks))
    return assemble({ format: this.id, ...placed }, choices)
  },
}

function isCode({ text }: Line): boolean {
  return /^[0-8]$/.test(text)
}

/** From the first code on. */
function epochLines(text: string): Line[] {
  const lines = plainLines(text)
  const first = lines.slice(0, MAX_TITLE_LINES + 1).findIndex(isCode)
  return first === -1 ? [] : lines.slice(first)
}

export const ucddbStages: ScoringFormat = {
  id: 'ucddb-stage',
  name: 'UCDDB stages',
  recognises(text) {
    const lines = epochLines(text)
    return lines.length >= 2 && lines.filter(isCode).length >= 0.9 * lines.length
  },
  read(text, choices) {
    const entries = epochLines(text).map(({ line, text: code }, index) => ({
      ...epochEntry(`line ${line}`, code, STAGE_CODES),
      start: index * EPOCH_SECONDS,
      end: (index + 1) * EPOCH_SECONDS,
    }))
    // Nothing in the file says whose codes these are.
    const warnings = [
      "The stages are numbers, and were read as UCDDB's: 0 W, 1 REM, 2 N1, 3 N2, 4 and 5 N3.",
    ]
    return assemble({ format: this.id, entries, warnings }, choices)
  },
}
