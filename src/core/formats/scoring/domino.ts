import { parseNumber } from '../table/numbers'
import { plainLines, type Line } from '../table/rows'
import { assemble } from './assemble'
import { placeByClock, type ClockRow } from './clock-rows'
import { stageNamed } from './names'
import type { ScoringFormat } from './scoring'
import { EPOCH_SECONDS } from './stages'
import { badValue, epochSecondsAt, leftOutWarnings, stampAt } from './values'

const TIME = String.raw`\d\d?:\d\d(?::\d\d(?:[.,]\d{3}|\.\d+)?)?(?: ?[ap]\.?m\.?)?`

/** `30.05.2024 23:48:45,119-23:49:01,408; 16;Hypopnea; N1`, or in a profile without the end. */
const ROW = new RegExp(
  String.raw`^([^;\t|:]{0,24}?${TIME})(?: ?- ?([^;\t|:]{0,24}?${TIME}))? *([;\t,|])(.*)$`,
  'i',
)

function field(lines: readonly Line[], key: string): Line | undefined {
  const pattern = new RegExp(`^${key} ?:[\\s;,]*`, 'i')
  const found = lines.find(({ text }) => pattern.test(text))
  return found && { ...found, text: found.text.replace(pattern, '') }
}

function rowOf({ line, text }: Line, epochSeconds: number): ClockRow {
  const place = `line ${line}`
  const parts = ROW.exec(text)
  if (!parts) throw badValue(place, 'the event', text, 'a time and a name')
  const [, start, end, separator, rest] = parts
  const cells = rest.split(separator).map((cell) => cell.trim())
  return {
    place,
    // The seconds before the name are rounded, and the stage after it marks no epoch.
    label: cells.find((cell) => cell !== '' && parseNumber(cell) === null) ?? cells[0],
    start: stampAt(place, 'the start', start),
    until: end ? stampAt(place, 'the end', end) : epochSeconds,
  }
}

export const domino: ScoringFormat = {
  id: 'domino',
  name: 'SOMNOmedics Domino',
  /** Domino exports signals under the same header, with other types. */
  recognises(text) {
    const lines = plainLines(text)
    return /^(impuls|dis[ck]ret)/i.test(field(lines, 'signal type')?.text ?? '')
  },
  read(text, choices) {
    const lines = plainLines(text)
    const [began, rate] = [field(lines, 'start time'), field(lines, 'rate')]
    const stated = began ? stampAt(`line ${began.line}`, 'the start', began.text) : {}
    const epochSeconds = rate
      ? epochSecondsAt(`line ${rate.line}`, rate.text.replace(/ ?s$/i, ''))
      : EPOCH_SECONDS

    const typeLine = field(lines, 'signal type')?.line ?? 0
    const body = lines.filter(({ line }) => line > typeLine)
    const isRow = ({ text }: Line): boolean => /^\d|\d:\d\d:\d\d[.,]\d{3}/.test(text)
    const rows = body.filter(isRow).map((line) => rowOf(line, epochSeconds))
    const remarks = body.filter((line) => !isRow(line) && !/^[a-z ]+:/i.test(line.text))
    // A profile may also be of body positions.
    const names = new Set(rows.map(({ label }) => label))
    if ([...names].some((name) => (stageNamed(name) ?? 'unscored') !== 'unscored')) {
      for (const row of rows) if (typeof row.until === 'number') row.meaning = stageNamed(row.label)
    }
    const placed = placeByClock(rows, stated, choices)
    placed.warnings.push(...leftOutWarnings(remarks))
    return assemble({ format: this.id, ...placed }, choices)
  },
}
