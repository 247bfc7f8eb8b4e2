import { expect, test } from 'vitest'
import {
  clockAt,
  eventsOf,
  lines,
  read,
  remlogic,
  stagesOf,
  startOf,
} from '../../../../test/scoring-files'
import { UserError } from '../../errors'
import { startClockAt } from '../../time/wall-clock'
import { combineScorings } from './combine'

const psgAt = (iso, duration = 8 * 3600) => ({
  name: 'psg.edf',
  start: startClockAt(clockAt(iso)),
  duration,
})
const combine = (texts, psg) =>
  combineScorings(
    texts.map((text, i) => ({ name: `${i + 1}.txt`, scoring: read(text) })),
    psg,
  )
const apneaAt = (date, time) => remlogic(date, [[time, 'Apnea', 20]])
const table = (...rows) => lines('Start;Duration;Event', rows)

test('no files give an empty scoring with the start of the PSG', () => {
  const psg = psgAt('2025-03-12T22:00:00')
  expect(combine([], psg)).toMatchObject({ start: psg.start, events: [], stages: [], warnings: [] })
  expect(combine([], null)).toMatchObject({ start: null, duration: 0 })
})

test.each([
  ['an unscored lead-in', apneaAt('25/03/2025', '23:00:00'), '2025-03-25T22:00:00', 3600],
  ['the day first', apneaAt('12/03/2025', '23:00:00'), '2025-03-12T22:00:00', 3600],
  ['the month first', apneaAt('12/03/2025', '23:00:00'), '2025-12-03T22:00:00', 3600],
  ['the evening before', apneaAt('31/12/2024', '00:10:00'), '2024-12-31T23:50:00', 1200],
  ['that morning', apneaAt('01/01/2025', '00:10:00'), '2024-12-31T23:50:00', 1200],
  ['no date', table('00:10:00;20;Apnea'), '2024-12-31T23:50:00', 1200],
  ['no clock', table('75;20;Apnea'), '2024-12-31T23:50:00', 75],
])('a scoring with %s lines up without a warning', (_, file, psgStart, start) => {
  const night = combine([file], psgAt(psgStart))
  expect([eventsOf(night), night.warnings]).toEqual([[['apnea', start, start + 20]], []])
})

test("a PSG's made-up date is passed over, with a warning", () => {
  const night = combine([apneaAt('25/03/2025', '23:00:00')], psgAt('2000-01-01T22:00:00'))
  expect(night.events[0].start).toBe(3600)
  expect(night.warnings).toEqual([expect.stringMatching(/^1.txt: .*2025-03-25.*2000-01-01/)])
})

test("a PSG's missing date comes from the scoring, doubt and all", () => {
  const psg = {
    name: 'psg.edf',
    duration: 9000,
    start: { timeOfDay: 79_200, date: null, swappedDate: null },
  }
  const night = combine([apneaAt('12/03/2025', '23:00:00')], psg)
  expect(startOf(night)).toBe('2025-03-12T22:00:00')
  expect(night.warnings).toEqual([expect.stringContaining('day first')])
})

test.each([apneaAt('25/03/2025', '14:00:00'), table('90000;20;Apnea')])(
  'a scoring outside the PSG is refused, naming both',
  (file) => {
    const attempt = () => combine([file], psgAt('2025-03-25T22:00:00'))
    expect(attempt).toThrow(UserError)
    expect(attempt).toThrow(/1\.txt .* psg\.edf/)
  },
)

test('without a PSG the earliest scoring is zero, and the surest gives the date', () => {
  const night = combine(
    [apneaAt('12/03/2025', '22:00:00'), table('2025-12-03 23:00:00;30;N2')],
    null,
  )
  expect([startOf(night), night.warnings]).toEqual(['2025-12-03T22:00:00', []])
  expect(stagesOf(night)).toEqual([['N2', 3600, 3630]])
})

test('a scoring given twice counts once, with its finer times, in either order', () => {
  const files = [table('0;30;N2', '12;20;Apnea'), table('0;30;N2', '12.5;20;Apnea')]
  for (const night of [combine(files, null), combine(files.toReversed(), null)]) {
    expect([eventsOf(night), stagesOf(night), night.warnings]).toEqual([
      [['apnea', 12.5, 32.5]],
      [['N2', 0, 30]],
      [],
    ])
  }
})

test('scorings that disagree give disjoint stages and warnings', () => {
  const night = combine(
    [table('0;30;Unscored', '30;30;N2', '5;20;Apnea'), table('0;90;N3', '9;20;Apnea')],
    null,
  )
  expect(stagesOf(night)).toEqual([
    ['N3', 0, 30],
    ['N2', 30, 60],
    ['N3', 60, 90],
  ])
  expect(night.warnings).toEqual([
    expect.stringContaining('differ on 1'),
    expect.stringContaining('30 s'),
  ])
})

test('the hour that the stages skip is taken out of sparse events too', () => {
  const stages = table('2025-03-30 01:59:30;30;N2', '2025-03-30 03:00:00;30;N2')
  const events = table('2025-03-30 01:10:00;20;Apnea', '2025-03-30 04:00:00;20;Apnea')
  const night = combine([stages, events], psgAt('2025-03-30T01:00:00'))
  expect(night.events.map(({ start }) => start)).toEqual([600, 7200])
  expect(night.warnings).toEqual([expect.stringContaining('skips the hour')])
})
