import { afterEach, describe, expect, test, vi } from 'vitest'
import { eventsOf, lines, read, remlogic, startOf } from '../../../../test/scoring-files'

const night = (date, times, name = 'N2') =>
  remlogic(
    date,
    times.map((time) => [time, name, 30]),
  )
const dated = (...stamps) =>
  lines(
    'Start;Duration;Event',
    stamps.map((stamp) => `${stamp};10;Apnea`),
  )
const starts = ({ events, stages }) => [...stages, ...events].map(({ start }) => start)

afterEach(() => vi.unstubAllEnvs())

describe('midnight', () => {
  test.each([
    ['in order', ['23:59:30', '00:00:00', '06:00:00']],
    ['sorted by a spreadsheet', ['00:00:00', '06:00:00', '23:59:30']],
    ['last first', ['06:00:00', '00:00:00', '23:59:30']],
  ])('is crossed by rows %s', (_, times) => {
    const scoring = read(night('31/12/2024', times))
    expect(startOf(scoring)).toBe('2024-12-31T23:59:30')
    expect(starts(scoring)).toEqual([0, 30, 21_630])
  })

  test('is crossed twice by a long recording', () => {
    const times = ['22', '04', '10', '16', '22', '04'].map((hour) => `${hour}:00:00`)
    expect(starts(read(night('20/06/2024', times)))).toEqual(
      [0, 6, 12, 18, 24, 30].map((h) => h * 3600),
    )
  })

  test('a first row after it leaves the date in doubt', () => {
    expect(read(night('13/03/2015', ['00:00:43'])).warnings).toEqual([
      expect.stringContaining('evening before'),
    ])
  })
})

describe('day and month', () => {
  test('are read day first, with a warning, until the user chooses', () => {
    const file = night('12/03/2025', ['22:00:00'])
    expect(read(file).warnings).toEqual([expect.stringMatching(/2025-03-12.*2025-12-03/)])
    const chosen = read(file, { dateOrder: 'month-first' })
    expect([startOf(chosen), chosen.warnings]).toEqual(['2025-12-03T22:00:00', []])
  })

  test.each([
    ['a day past 12', night('03/25/2025', ['22:00:00']), '2025-03-25'],
    ['the next morning', dated('03/04/2025 22:00:00', '03/05/2025 01:00:00'), '2025-03-04'],
    [
      'the day of scoring',
      `Scoring Time:\t03/17/2025 - 10:00:00\n${night('03/04/2025', ['22:00:00'])}`,
      '2025-03-04',
    ],
    ["a spreadsheet's number", lines('Date;Start;Event', '45720;22:00:00;N2'), '2025-03-04'],
    ['dots', dated('03.04.2025 22:00:00'), '2025-04-03'],
    ["the month's name", dated('4 mars 2025 22:00:00'), '2025-03-04'],
  ])('are settled by %s', (_, file, date) => {
    expect([startOf(read(file)), read(file).warnings]).toEqual([`${date}T22:00:00`, []])
  })

  test('in both orders are refused', () => {
    expect(() => read(dated('13/03/2025 23:00:00', '03/14/2025 01:00:00'))).toThrow(
      /day first and others/,
    )
  })
})

describe('summer time', () => {
  test.each(['UTC', 'Europe/Berlin', 'America/New_York'])(
    'is taken out on a computer in %s',
    (zone) => {
      vi.stubEnv('TZ', zone)
      const spring = read(night('29/03/2025', ['23:59:43', '01:59:13', '01:59:43', '03:00:13']))
      expect(starts(spring)).toEqual([0, 7170, 7200, 7230])
      expect(spring.warnings).toEqual([expect.stringContaining('skips the hour from 02:00')])
      const autumn = read(night('25/10/2025', ['23:59:30', '02:59:30', '02:00:00', '03:00:00']))
      expect(starts(autumn)).toEqual([0, 10_800, 10_830, 14_430])
      expect(autumn.warnings).toEqual([expect.stringContaining('goes back to 02:00')])
    },
  )

  test.each([
    ['2025-03-30 01:59:50;2025-03-30 03:00:10', '2025-03-30 03:01:00;2025-03-30 03:01:10'],
    ['2025-10-26 02:59:50;2025-10-26 02:00:10', '2025-10-26 02:01:00;2025-10-26 02:01:10'],
  ])('does not stretch the event %s', (across, after) => {
    const scoring = read(lines('Start;End;Event', `${across};Apnea`, `${after};Apnea`))
    expect(eventsOf(scoring)).toEqual([
      ['apnea', 0, 20],
      ['apnea', 70, 80],
    ])
  })

  test('is not assumed where the recorder counted on, or on another day', () => {
    const countedOn = read(
      dated('2025-03-30 01:59:30', '2025-03-30 02:30:00', '2025-03-30 03:00:00'),
    )
    expect([starts(countedOn), countedOn.warnings]).toEqual([[0, 1830, 3630], []])
    expect(starts(read(dated('2025-06-15 01:59:30', '2025-06-15 03:00:00')))).toEqual([0, 3630])
    const longStage = remlogic('2025-03-18', [
      ['01:30:00', 'N2', 4200],
      ['03:20:00', 'N3', 30],
    ])
    expect(starts(read(longStage))).toEqual([0, 6600])
  })

  test.each(['2025-03-30', '2025-10-26'])(
    'is warned of where sparse rows on %s could hide it',
    (day) => {
      const scoring = read(dated(`${day} 01:10:00`, `${day} 03:40:00`))
      expect(starts(scoring)).toEqual([0, 9000])
      expect(scoring.warnings).toEqual([expect.stringContaining('do not show')])
    },
  )
})

test('times that have lost their seconds are refused', () => {
  expect(() => read(dated('15/01/2016 22:30', '15/01/2016 22:31'))).toThrow(
    /line 2 .*without seconds/,
  )
})

test('a bad time is named with its line', () => {
  expect(() => read(night('20/06/2024', ['22:00:00', '22:61:00']))).toThrow(
    /^line 7 gives the start as "22:61:00"/,
  )
})
