import { expect, test } from 'vitest'
import { linearSyncMap } from '../time/sync-map'
import { severityOfAhi } from './classes'
import { scopeOf } from './scope'

const stages = [
  { stage: 'W', start: 0, end: 400 },
  { stage: 'N2', start: 400, end: 1000 },
  { stage: 'N3', start: 1000, end: 1630 },
  { stage: 'REM', start: 1630, end: 3400 },
  { stage: 'N2', start: 3400, end: 9000 },
]
const sync = { status: 'synced', anchors: linearSyncMap(3600, 100) }
const NIGHT = { duration: 3600, gaps: [], inaudible: [], psg: { stages }, sync }
const bounds = ({ stretches }) =>
  stretches.flatMap(({ start, end }) => [start, end].map(Math.round))

test('a class begins at an AHI of 5, 15 and 30', () => {
  expect([0, 4.99, 5, 14.99, 15, 29.99, 30].map(severityOfAhi).join(' ')).toBe(
    'normal normal mild mild moderate moderate severe',
  )
})

test('N2 and N3 are taken on the audio axis, in whole minutes', () => {
  const scope = scopeOf(NIGHT)
  expect(scope).toMatchObject({ scope: 'N2 and N3', reason: null })
  expect(bounds(scope)).toEqual([300, 1500, 3300, 3600])
})

test.each([
  [{ psg: null, sync: null }, 'no hypnogram'],
  [{ sync: { ...sync, status: 'uncertain' } }, 'uncertain'],
])('the whole night stands in, and says why', (change, why) => {
  const scope = scopeOf({ ...NIGHT, ...change })
  expect(scope).toMatchObject({ scope: 'whole night', scopeNote: expect.stringContaining(why) })
  expect(bounds(scope)).toEqual([0, 3600])
})

test('gaps and long inaudible stretches are left out, and seams are not', () => {
  const gaps = [
    { start: 330, end: 330.1 },
    { start: 600, end: 660 },
  ]
  const scope = scopeOf({ ...NIGHT, gaps, inaudible: [{ start: 900, end: 1100 }] })
  expect(bounds(scope)).toEqual([300, 600, 660, 900, 1100, 1520, 3300, 3600])
})

test('too little sound, or too little that can be heard, gets a reason', () => {
  expect(scopeOf({ ...NIGHT, duration: 600 }).reason).toContain('only 5 usable minutes')
  const inaudible = Array.from({ length: 36 }, (_, i) => ({ start: 100 * i, end: 100 * i + 70 }))
  expect(scopeOf({ ...NIGHT, psg: null, inaudible }).reason).toContain('cannot be heard in 70%')
})
