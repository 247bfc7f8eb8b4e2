import { describe, expect, test } from 'vitest'
import {
  clockAt,
  eventsOf,
  lines,
  read,
  remlogic,
  stagesOf,
  startOf,
} from '../../../../test/scoring-files'
import { startClockAt } from '../../time/wall-clock'
import { scoringOfRecording } from './edf-annotations'
import { scoringFormatName } from './formats'

test('a format has a name for people', () => {
  expect(['resmed-eve', 'domino'].map(scoringFormatName)).toEqual([
    'ResMed events',
    'SOMNOmedics Domino',
  ])
})

test('RemLogic text goes by the event, takes dotted times, and leaves the patient out', () => {
  const scoring = read(
    remlogic('28/01/2010', [
      ['22.18.17', 'SLEEP-S4', 30],
      ['22.18.20.500', 'MCAP-A1', 4],
    ]),
  )
  expect([stagesOf(scoring), eventsOf(scoring)]).toEqual([[['N3', 0, 30]], [['other', 3.5, 7.5]]])
  expect(JSON.stringify(scoring)).not.toContain('Doe')
})

describe('Alice RML', () => {
  const staging = (name, stages) =>
    `<${name}><NeuroAdultAASMStaging>${stages.map(([type, start]) => `<Stage Type="${type}" Start="${start}"/>`).join('')}</NeuroAdultAASMStaging></${name}>`
  const study = (byScorer) =>
    read(`<PatientStudy><Acquisition><Sessions><Session><Duration>100</Duration></Session></Sessions></Acquisition>
      <ScoringData><StagingData>${staging('MachineStaging', [['REM', 0]])}${staging('UserStaging', byScorer)}</StagingData></ScoringData></PatientStudy>`)

  test("runs the scorer's stages to the next change, and the last to the end", () => {
    expect(
      stagesOf(
        study([
          ['Wake', 0],
          ['Odd', 30],
          ['NonREM2', 60],
        ]),
      ),
    ).toEqual([
      ['W', 0, 30],
      ['unscored', 30, 60],
      ['N2', 60, 100],
    ])
  })

  test("falls back on the machine's, with a warning", () => {
    const scoring = study([['NotScored', 0]])
    expect([stagesOf(scoring), scoring.warnings]).toEqual([
      [['REM', 0, 100]],
      [expect.stringContaining('machine')],
    ])
  })
})

test('Profusion has 5 for REM, and its own length of epoch', () => {
  const epochs = [4, 5, 9].map((code) => `<SleepStage>${code}</SleepStage>`).join('')
  const file = `<CMPStudyConfig><EpochLength>20</EpochLength><SleepStages>${epochs}</SleepStages></CMPStudyConfig>`
  expect(stagesOf(read(file))).toEqual([
    ['N3', 0, 20],
    ['REM', 20, 40],
    ['unscored', 40, 60],
  ])
})

test.each([
  ['00.00.00 22.18.30', null],
  ['01.01.85 22.18.30', null],
  ['05.03.21 22.18.30', '2021-03-05T22:18:30'],
])('NSRR starts at %s', (clockTime, start) => {
  const scoring = read(`<PSGAnnotation><ScoredEvents>
    <ScoredEvent><EventType/><EventConcept>Recording Start Time</EventConcept><ClockTime>${clockTime}</ClockTime></ScoredEvent>
    <ScoredEvent><EventConcept>Stage 4 sleep|4</EventConcept><Start>0</Start><Duration>60</Duration></ScoredEvent>
    </ScoredEvents></PSGAnnotation>`)
  expect([startOf(scoring), scoring.start.timeOfDay]).toEqual([start, 80_310])
  expect([stagesOf(scoring), scoring.events]).toEqual([[['N3', 0, 60]], []])
})

describe('XML', () => {
  const named = (name, prologue = '') =>
    `${prologue}<CMPStudyConfig><ScoredEvents><ScoredEvent><Name>${name}</Name><Start>1</Start></ScoredEvent></ScoredEvents></CMPStudyConfig>`

  test('has only its built-in and numeric entities expanded', () => {
    const file = named(
      '&big; &amp;lt; &#233;&#xE9; <![CDATA[&amp;]]>',
      '<!DOCTYPE a [<!ENTITY big "grown">]>',
    )
    expect(read(file).events[0].label).toBe('&big; &lt; éé &amp;')
  })

  test.each([
    ['is cut short', named('Apnea').slice(0, -20), /damaged or cut short/],
    [
      'names another file',
      named('&x;', '<!DOCTYPE a [<!ENTITY x SYSTEM "other.txt">]>'),
      /damaged/,
    ],
    ['nests without end', named('<a>'.repeat(20_000) + '</a>'.repeat(20_000)), /damaged/],
  ])('that %s is refused', (_, file, message) => expect(() => read(file)).toThrow(message))
})

test("a Domino profile's rows settle the order of its start date", () => {
  const header = [
    'Signal ID: SchlafProfil\\profil',
    'Start Time: 5/6/2024 8:59:00 PM',
    'Signal Type: Discret',
  ]
  const scoring = read(
    lines(header, 'Rate: 30 s', '06.05.2024 20:59:00,000; A', '06.05.2024 20:59:30,000; N4'),
  )
  expect([startOf(scoring), scoring.warnings]).toEqual(['2024-05-06T20:59:00', []])
  expect(stagesOf(scoring)).toEqual([
    ['unscored', 0, 30],
    ['N3', 30, 60],
  ])
})

test('UCDDB tells its blank cells apart', () => {
  const header = ' Time       Type   PB/CS  Duration  Low    %Drop'
  const scoring = read(
    lines(header, '02:52:38  PB EVENT  PB      14', '02:53:38  APNEA-C   CS      11       88.7'),
  )
  expect(eventsOf(scoring)).toEqual([
    ['other', 0, 14],
    ['central_apnea', 60, 71],
  ])
  expect(() => read(lines(header, '02:53:38  APNEA-C                    88.7'))).toThrow(/^line 2/)
})

test('Event-Exportdatei warns of a list that is cut short', () => {
  const row = 'Start: 23:04:37; Dauer [ms]: 13.400; Ereignis: Hypopnoe; (auto)'
  const scoring = read(
    lines('Event-Exportdatei', '[Startzeit]', '23:00:00', '[Events Kanal_00]', '2', row),
  )
  expect(eventsOf(scoring)).toEqual([['hypopnea', 277, 290.4]])
  expect(scoring.warnings).toEqual(['Line 5 announces 2 events, and 1 follow.'])
})

test("BIDS takes people's stages, with 4 for REM", () => {
  const file = lines('onset\tduration\tstage_ai\tstage_hum', '0\t30\t2\t4', '30\t30\t2\t8')
  expect(stagesOf(read(file))).toEqual([
    ['REM', 0, 30],
    ['unscored', 30, 60],
  ])
})

test('Audacity keeps exact times, and has neither stages nor frequency ranges', () => {
  const scoring = read(lines('0.0000625\t1.5\tpost_apnea (proposal)', '\\\t100\t900', '2\t32\tREM'))
  expect([scoring.kind, eventsOf(scoring)]).toEqual([
    'labels',
    [
      ['other', 0.0000625, 1.5],
      ['other', 2, 32],
    ],
  ])
})

test('a long TextGrid gives its named intervals, and no points', () => {
  const file = lines(
    'File type = "ooTextFile"\nObject class = "TextGrid"\nxmin = 0\nxmax = 9\ntiers? <exists>\nsize = 2',
    'item [1]:\nclass = "TextTier"\nname = "p"\nxmin = 0\nxmax = 9\npoints: size = 1\nnumber = 1\nmark = "x"',
    'item [2]:\nclass = "IntervalTier"\nname = "e"\nxmin = 0\nxmax = 9\nintervals: size = 2',
    'intervals [1]:\nxmin = 0\nxmax = 4\ntext = ""\nintervals [2]:\nxmin = 4\nxmax = 9\ntext = "a ""b""\n3"',
  )
  expect(read(file).events).toEqual([{ type: 'other', start: 4, end: 9, label: 'a "b"\n3' }])
  expect(() => read(file.replace('intervals: size = 2', 'intervals: size = 1e9'))).toThrow(
    /ends within/,
  )
  expect(() => read(file.replace('intervals: size = 2', 'intervals: size = 1'))).toThrow(
    /lies past/,
  )
})

test.each([
  ['Stertor', 'edf-annotations', 100],
  ['SRN=1 MID=46 VID=3', 'resmed-eve', 83],
])('the annotations of %s are placed by their own rule', (equipment, format, start) => {
  const scoring = scoringOfRecording(
    {
      equipment,
      start: startClockAt(clockAt('2025-01-10T00:07:06')),
      duration: 0,
      annotations: [
        { onset: 0, duration: 60, text: 'Sleep stage R' },
        { onset: 100, duration: 17, text: 'Obstructive Apnea' },
      ],
    },
    {},
  )
  expect([scoring.format, eventsOf(scoring)]).toEqual([
    format,
    [['obstructive_apnea', start, start + 17]],
  ])
  expect(scoring.stages).toMatchObject([{ stage: 'REM' }])
})
