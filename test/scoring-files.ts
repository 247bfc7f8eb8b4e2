import { strToU8, zipSync } from 'fflate'
import { sourceOfBytes } from '../src/core/formats/byte-source'
import { formatWallClock, wallClockOf } from '../src/core/time/wall-clock'
import { readScoring } from '../src/library/files/read-scoring'

/** Reads text or bytes as the app reads a file. */
export const read = (file, choices = {}) =>
  readScoring(sourceOfBytes(typeof file === 'string' ? Buffer.from(file) : file), choices)

export const lines = (...rows) => rows.flat().join('\n') + '\n'
export const clockAt = (iso) => Date.parse(`${iso}Z`) / 1000
export const eventsOf = ({ events }) => events.map(({ type, start, end }) => [type, start, end])
export const stagesOf = ({ stages }) => stages.map(({ stage, start, end }) => [stage, start, end])

export function startOf({ start }) {
  const clock = wallClockOf(start)
  return clock === null ? null : formatWallClock(clock)
}

/** Rows are a clock time, a name and a duration. */
export const remlogic = (date, rows) =>
  lines(
    'RemLogic Event Export',
    'Patient:\tDoe, Jane',
    `Recording Date:\t${date}`,
    '',
    'Sleep Stage\tTime [hh:mm:ss]\tEvent\tDuration[s]',
    rows.map((row) => ['N2', ...row].join('\t')),
  )

export function xlsx(sheets, parts = {}) {
  const files = {
    'xl/workbook.xml': '<workbook/>',
    ...Object.fromEntries(
      sheets.map((rows, i) => [
        `xl/worksheets/sheet${i + 1}.xml`,
        `<worksheet><sheetData>${rows}</sheetData></worksheet>`,
      ]),
    ),
    ...parts,
  }
  return zipSync(Object.fromEntries(Object.entries(files).map(([k, v]) => [k, strToU8(v)])))
}

export function sheetRows(rows) {
  const cell = (value) =>
    typeof value === 'number'
      ? `<c><v>${value}</v></c>`
      : `<c t="inlineStr"><is><t>${value}</t></is></c>`
  return rows.map((row) => `<row>${row.map(cell).join('')}</row>`).join('')
}

const iso = (clock) => new Date(clock * 1000).toISOString().slice(0, 23)
const time = (clock) => iso(clock).slice(11, 19)
const date = (clock, mark) => iso(clock).slice(0, 10).split('-').reverse().join(mark)
const milliseconds = (clock) => iso(clock).slice(11).replace('.', ',')
const tags = (fields) =>
  Object.entries(fields)
    .map(([name, value]) => `<${name}>${value}</${name}>`)
    .join('')
const scoredEvents = (events, name) =>
  events.map((e) =>
    tags({ ScoredEvent: tags({ [name]: e.name, Start: e.start, Duration: e.seconds }) }),
  )

/**
 * A writer for each format, from a night's `clock` and its `events`: a name, a start in whole
 * seconds and a length. The first event starts at 0. `isDated` files give the clock back.
 */
export const WRITERS = [
  {
    format: 'remlogic',
    isDated: true,
    isTable: true,
    write: ({ clock, events }) =>
      remlogic(
        date(clock, '/'),
        events.map((e) => [time(clock + e.start), e.name, e.seconds]),
      ),
  },
  {
    format: 'remlogic-xml',
    isDated: true,
    write: ({ clock, events }) =>
      lines(
        '<?xml version="1.0"?>',
        '<EventExport xmlns:dt="urn:schemas-microsoft-com:datatypes"><Events>',
        events.map(({ name, start, seconds }) => {
          const times = tags({
            StartTime: iso(clock + start),
            StopTime: iso(clock + start + seconds),
          })
          return `<Event><Type dt:dt="string">${name}</Type>${times}</Event>`
        }),
        '</Events></EventExport>',
      ),
  },
  {
    format: 'alice-rml',
    isDated: true,
    write: ({ clock, events }) =>
      lines(
        '<PatientStudy xmlns="http://example.org/study"><Acquisition><Sessions>',
        tags({ Session: tags({ RecordingStart: iso(clock), Duration: 100 }) }),
        '</Sessions></Acquisition><ScoringData><Events>',
        events.map((e) => `<Event Type="${e.name}" Start="${e.start}" Duration="${e.seconds}" />`),
        '</Events></ScoringData></PatientStudy>',
      ),
  },
  {
    format: 'profusion-xml',
    write: ({ events }) =>
      lines(
        '<CMPStudyConfig><ScoredEvents>',
        scoredEvents(events, 'Name'),
        '</ScoredEvents></CMPStudyConfig>',
      ),
  },
  {
    format: 'nsrr-xml',
    write: ({ events }) =>
      lines(
        '<PSGAnnotation><ScoredEvents>',
        scoredEvents(events, 'EventConcept'),
        '</ScoredEvents></PSGAnnotation>',
      ),
  },
  {
    format: 'noxturnal-csv',
    isDated: true,
    isTable: true,
    write: ({ clock, events }) =>
      lines(
        'Heure de début,Heure de fin,Événement,Durée,',
        '[],[],[],[s],',
        events.map(({ name, start, seconds }) => {
          const times = [clock + start, clock + start + seconds].map(
            (t) => `${date(t, '/')} ${time(t)}`,
          )
          return [...times, name, seconds, ''].join(',')
        }),
      ),
  },
  {
    format: 'domino',
    isDated: true,
    isTable: true,
    write: ({ clock, events }) =>
      lines(
        'Signal ID: FlowD\\flow',
        `Start Time: ${date(clock, '-')} ${time(clock)}`,
        'Signal Type: Impuls',
        '',
        events.map(({ name, start, seconds }) => {
          const at = clock + start
          return `${date(at, '.')} ${milliseconds(at)}-${milliseconds(at + seconds)}; ${Math.round(seconds)};${name}; N2`
        }),
      ),
  },
  {
    format: 'ucddb-respevt',
    write: ({ clock, events }) =>
      lines(
        '   Respiratory Event List',
        ' Time       Type   PB/CS  Duration  Low    %Drop',
        events.map((e) => `${time(clock + e.start)}  ${e.code.padEnd(18)}${e.seconds}     88.7`),
      ) + '\x1a',
  },
  {
    format: 'event-exportdatei',
    isDated: true,
    isTable: true,
    write: ({ clock, events }) =>
      lines(
        [
          'Event-Exportdatei',
          '[Data registrazione:]',
          date(clock, '.'),
          '[Ora di inizio]',
          time(clock),
        ],
        ...['00 Flusso', '08 Respiratorio'].map((channel, shift) => [
          `[Eventi Canale_${channel}]`,
          `${events.length}`,
          ...events.map(
            (e) =>
              `Inizio: ${time(clock + e.start + shift)}; Durata [ms]: ${e.seconds * 1000}; Evento: ${e.name}; (auto)`,
          ),
        ]),
      ),
  },
  {
    format: 'bids-events',
    isTable: true,
    write: ({ events }) =>
      lines(
        'onset\tduration\ttrial_type',
        events.map((e) => `${e.start}\t${e.seconds}\t${e.name}`),
      ),
  },
  {
    format: 'audacity',
    isTable: true,
    write: ({ events }) =>
      lines(events.map((e) => `${e.start}\t${e.start + e.seconds}\t${e.name}`)),
  },
  {
    format: 'textgrid',
    write: ({ events }) =>
      lines(
        'File type = "ooTextFile"\nObject class = "TextGrid"\n',
        ['0', '50000', '<exists>', '1', '"IntervalTier"', '"events"', '0', '50000', events.length],
        events.map((e) => `${e.start}\n${e.start + e.seconds}\n"${e.name}"`),
      ),
  },
  {
    format: 'table',
    isDated: true,
    isTable: true,
    write: ({ clock, events }) =>
      lines(
        'Olay;Tarih;Başlangıç;Süre (sn)',
        events.map((e) =>
          [e.name, date(clock + e.start, '.'), time(clock + e.start), e.seconds].join(';'),
        ),
      ),
  },
  {
    format: 'table',
    variant: 'as a workbook',
    write: ({ events }) =>
      xlsx([
        sheetRows([
          ['Start', 'Duration', 'Event'],
          ...events.map((e) => [e.start, e.seconds, e.name]),
        ]),
      ]),
  },
]
