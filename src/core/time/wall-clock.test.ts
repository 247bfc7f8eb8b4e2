import fc from 'fast-check'
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest'
import { clockAt, offsetByClocks } from '../night/clock'
import { linearSyncMap } from './sync-map'
import { formatTimeLeft, secondsLeft } from './time-left'
import { calendarDate, formatDuration, formatStart, formatTimeOfDay } from './wall-clock'
import { formatWallClock, movedBy, startClockAt, timeOfDay, wallClockOf } from './wall-clock'

const clockOf = (year, month, day, ...time) => calendarDate(year, month, day) + timeOfDay(...time)
const undated = (...time) => ({ timeOfDay: timeOfDay(...time), date: null, swappedDate: null })

describe.each([
  ['UTC', 0],
  ['Europe/Berlin', -60],
  ['America/St_Johns', 210],
  ['Pacific/Kiritimati', -840],
])('on a workstation in %s', (zone, minutesBehind) => {
  beforeAll(() => {
    vi.stubEnv('TZ', zone)
    expect(new Date(2024, 0, 1).getTimezoneOffset()).toBe(minutesBehind)
  })
  afterAll(() => vi.unstubAllEnvs())

  test('a date and a time are written as they were read', () => {
    const ranges = [
      [1985, 2084],
      [1, 12],
      [1, 28],
      [0, 23],
      [0, 59],
      [0, 59],
      [0, 999],
    ]
    const fields = fc.tuple(...ranges.map(([min, max]) => fc.integer({ min, max })))
    const property = fc.property(fields, (values) => {
      const [y, mo, d, h, mi, s] = values.map((value) => String(value).padStart(2, '0'))
      const ms = values[6]
      const fraction = ms === 0 ? '' : `.${String(ms).padStart(3, '0')}`
      const clock = clockOf(...values.slice(0, 6)) + ms / 1000
      expect(formatWallClock(clock)).toBe(`${y}-${mo}-${d}T${h}:${mi}:${s}${fraction}`)
      expect(formatStart(startClockAt(clock))).toBe(`${y}-${mo}-${d} ${h}:${mi}:${s}`)
    })
    fc.assert(property)
  })

  test('the clock counts on through the hours that summer time skips and repeats', () => {
    for (const [month, day] of [
      [3, 10],
      [3, 31],
      [10, 27],
      [11, 3],
    ]) {
      const start = startClockAt(clockOf(2024, month, day, 0, 30, 0))
      const later = [1, 2, 3].map((hours) => wallClockOf(movedBy(start, hours * 3600)))
      expect(later.map((clock) => formatTimeOfDay(clock))).toEqual([
        '01:30:00',
        '02:30:00',
        '03:30:00',
      ])
    }
  })

  test('a night’s clock is the PSG’s once they are in sync, over New Year too', () => {
    const psg = { start: startClockAt(clockOf(2024, 12, 31, 23, 50, 0)) }
    const shown = (status) => {
      const sync = { status, anchors: linearSyncMap(3600, 30) }
      return formatStart(clockAt({ start: undated(23, 55, 0), psg, sync }, 600))
    }
    expect(shown('synced')).toBe('2025-01-01 00:00:30')
    expect(shown('uncertain')).toBe('00:05:00')
    expect(clockAt({ start: null, psg: null, sync: null }, 600)).toBeNull()
  })
})

test('dates and times that do not exist are refused', () => {
  expect([calendarDate(2023, 2, 29), calendarDate(2024, 13, 1)]).toEqual([null, null])
  expect([timeOfDay(24, 0, 0), timeOfDay(1, 60, 0), timeOfDay(1, 0, NaN)]).toEqual([
    null,
    null,
    null,
  ])
})

test('two clocks are compared the short way round midnight', () => {
  expect(offsetByClocks(undated(0, 1, 0), undated(23, 58, 0))).toBe(180)
  expect(offsetByClocks(undated(23, 58, 0), undated(0, 1, 0))).toBe(-180)
})

test('lengths of time round up into the next unit', () => {
  expect([59.4, 59.6, 3590, 28_320].map(formatDuration)).toEqual([
    '59 s',
    '1 min',
    '1 h 00 min',
    '7 h 52 min',
  ])
  expect(formatTimeLeft(secondsLeft(0.25, 4))).toBe('about 10 s left')
  expect(formatTimeLeft(secondsLeft(0.5, 58))).toBe('about 1 min left')
  expect(formatTimeLeft(secondsLeft(0, 9))).toBe('')
})
