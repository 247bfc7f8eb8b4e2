import { FormatError } from '../../errors'
import { byStart, joinNear, touching, type Interval } from '../../time/interval'
import { fold } from '../fold'
import { plainLines, type Line } from '../table/rows'
import { parseDate, parseStamp } from '../table/stamps'
import { assemble, type Entry } from './assemble'
import { placeByClock, type ClockRow, type StatedStart } from './clock-rows'
import { COLUMN_NAMES } from './column-names'
import type { ScoringFormat } from './scoring'
import { badValue, dateAt, leftOutWarnings, numberAt, stampAt } from './values'

/** `Inizio: 23:04:37; Durata [ms]: 13400; Evento: Ipopnea; (auto)`, in any language. */
const ROW =
  /^[^:]{1,30}: ?(.{1,30}?) ?[;\t,|] ?[^:;\t|]{1,30}\[ms\] ?: ?(.{0,20}?) ?[;\t,|] ?\p{L}{1,30} ?: ?([^;\t,|]*)/iu

const EXCLUSION_SECTION = /^analysis exclusion/

/** An event's copies under other channels start up to this much earlier or later. */
const COPY_SHIFT_SECONDS = 1

const MAX_CHANNELS = 256

interface Section {
  /** Folded. */
  title: string
  lines: Line[]
}

function sectionsOf(text: string): Section[] {
  const sections: Section[] = []
  for (const line of plainLines(text)) {
    if (line.text.startsWith('[')) sections.push({ title: fold(line.text), lines: [] })
    else sections.at(-1)?.lines.push(line)
  }
  return sections
}

function statedStart(sections: readonly Section[]): StatedStart {
  const valueOf = (title: RegExp, parse: (text: string) => unknown): Line | undefined => {
    const values = sections.flatMap(({ title: own, lines }) =>
      lines.length === 1 && !/birth|geburt|nascita|naissance|nacimiento|dogum/.test(own)
        ? [{ own, ...lines[0] }]
        : [],
    )
    return values.find(({ own }) => title.test(own)) ?? values.find(({ text }) => parse(text))
  }
  const [date, time] = [
    valueOf(COLUMN_NAMES.date, parseDate),
    valueOf(COLUMN_NAMES.start, parseStamp),
  ]
  return {
    date: date && dateAt(`line ${date.line}`, 'the date', date.text),
    timeOfDay: time && stampAt(`line ${time.line}`, 'the start', time.text).timeOfDay,
  }
}

function isRow({ text }: Line): boolean {
  return /\[ms\]|: ?\d\d?:\d\d.*[;\t,]/i.test(text.slice(0, 200))
}

function rowOf({ line, text }: Line): ClockRow {
  const place = `line ${line}`
  const parts = ROW.exec(text)
  if (!parts) throw badValue(place, 'the event', text, 'a start, a duration and a name')
  // Milliseconds come whole, so a mark among them stands for thousands.
  const milliseconds = numberAt(place, 'the duration', parts[2], parts[2].includes('.') ? ',' : '.')
  const start = stampAt(place, 'the start', parts[1])
  return { place, label: parts[3].trim(), start, until: milliseconds / 1000 }
}

/** Leaves out each event that an earlier channel has, by the same name, at that time. */
function withoutCopies(channels: readonly Entry[][]): Entry[] {
  const taken = new Map<string, Interval[]>()
  return channels.flatMap((entries) => {
    const added = entries.filter(({ label, start, end }) => {
      const near = { start: start - COPY_SHIFT_SECONDS, end: end + COPY_SHIFT_SECONDS }
      return touching(taken.get(fold(label)) ?? [], near).length === 0
    })
    const names = added.map(({ label }) => fold(label))
    for (const [i, name] of names.entries()) {
      if (!taken.has(name)) taken.set(name, [])
      taken.get(name)?.push(added[i])
    }
    for (const name of new Set(names))
      taken.set(name, joinNear(taken.get(name)?.sort(byStart) ?? []))
    return added
  })
}

export const eventExportdatei: ScoringFormat = {
  id: 'event-exportdatei',
  name: 'Event-Exportdatei',
  recognises: (text) =>
    plainLines(text)
      .slice(0, 5)
      .some((line) => fold(line.text) === 'event exportdatei'),
  read(text, choices) {
    const sections = sectionsOf(text)
    const channels = sections.filter(
      ({ title, lines }) => !EXCLUSION_SECTION.test(title) && lines.some(isRow),
    )
    if (channels.length > MAX_CHANNELS) {
      throw new FormatError(
        `it lists ${channels.length} channels, so it is damaged. Export it again.`,
      )
    }
    const lists = channels.map(({ lines }) => lines.filter(isRow).map(rowOf))
    const { entries, warnings, ...clock } = placeByClock(
      lists.flat(),
      statedStart(sections),
      choices,
    )

    const remarks = channels.flatMap(({ lines }) => lines.slice(1).filter((line) => !isRow(line)))
    warnings.push(...leftOutWarnings(remarks))
    for (const [i, { lines }] of channels.entries()) {
      const [{ line, text: count }] = lines
      if (/^\d+$/.test(count) && Number(count) !== lists[i].length) {
        warnings.push(`Line ${line} announces ${count} events, and ${lists[i].length} follow.`)
      }
    }
    let end = 0
    const perChannel = lists.map(({ length }) => entries.slice(end, (end += length)))
    return assemble(
      { ...clock, format: this.id, entries: withoutCopies(perChannel), warnings },
      choices,
    )
  },
}
