import { expect, test } from 'vitest'
import { clockText, nightClock, typedAudioTime } from './night-clock'

const at = (hours, minutes, seconds = 0) => ({
  timeOfDay: hours * 3600 + minutes * 60 + seconds,
  date: null,
  swappedDate: null,
})
const night = { start: 0, end: 8 * 3600 }
const byRecorder = nightClock({ start: at(22, 30, 20), psg: null, sync: null })

test.each([
  ['23:00', 1780],
  ['2:15', 13_480],
  ['0215', 13_480],
  ['02.15.30,5', 13_510.5],
  ['12:10 am', 5980],
  ['11 PM', 1780],
  ['22:30', 0],
  ['12:00', null],
  ['25:00', null],
  ['soon', null],
])('%s is found across midnight', (text, time) => {
  expect(typedAudioTime(text, byRecorder, night)).toBe(time)
})

test('the PSG’s clock holds once the sync is sure, across a stall', () => {
  const anchors = [
    { audio: 0, psg: 60 },
    { audio: 100, psg: 160 },
    { audio: 100, psg: 190 },
    { audio: 200, psg: 290 },
  ]
  const study = (status) => ({
    start: at(1, 0),
    psg: { start: at(23, 58) },
    sync: { status, anchors },
  })
  const clock = nightClock(study('synced'))
  expect(clockText(clock, 150)).toBe('00:02:00')
  expect(typedAudioTime('0:02', clock, night)).toBe(150)
  expect(clockText(nightClock(study('uncertain')), 150)).toBe('01:02:30')
})
