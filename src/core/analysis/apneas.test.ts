import { expect, test } from 'vitest'
import { judgePauses } from './apneas'
import { findBreaths } from './breaths'

const sound = (start, changes = {}) => ({
  start,
  end: start + 1,
  character: 'snore',
  prominenceDb: 25,
  ...changes,
})

/** One every 4 s, with the last at `to`. */
const snores = (from, to, changes = {}) =>
  Array.from({ length: (to - from) / 4 + 1 }, (_, i) => sound(from + 4 * i, changes))

const judge = (sounds, gaps = []) => judgePauses(findBreaths(sounds), sounds.at(-1).end, gaps)

const PAUSE = { start: 41.5, end: 70 }
const around = (...inside) => [...snores(0, 40), ...inside, ...snores(70, 110)]

test('breathing that stops and resumes abruptly is an apnea', () => {
  expect(judge(around())).toEqual({ apneas: [PAUSE], inaudible: [] })
})

test('a pause under 10 s is nothing', () => {
  expect(judge([...snores(0, 40), ...snores(51, 91)])).toEqual({ apneas: [], inaudible: [] })
})

test.each([
  ['a choke', sound(45, { end: 45.3 })],
  ['a word', sound(45, { character: 'other' })],
  ['a lone faint sound', sound(55, { prominenceDb: 6 })],
])('%s does not end an apnea', (_, inside) => {
  expect(judge(around(inside)).apneas).toEqual([PAUSE])
})

test('a sound too late for the next breath does not end an apnea, but would for a slow sleeper', () => {
  expect(judge(around(sound(47.5))).apneas).toEqual([PAUSE])
  const slow = (from) => Array.from({ length: 8 }, (_, i) => sound(from + 5 * i))
  expect(judge([...slow(5), sound(47.5), ...slow(70)]).apneas).toEqual([{ start: 49, end: 70 }])
})

test('breaths stay a row where words hide every second one', () => {
  const word = (start) => sound(start, { character: 'other' })
  const talking = [word(44), sound(47.5), word(51), ...snores(55, 95)]
  expect(judge([...snores(0, 40), ...talking]).apneas).toEqual([])
})

test('a single snort parts two apneas', () => {
  expect(judge(around(sound(55))).apneas).toEqual([
    { start: 41.5, end: 55 },
    { start: 56.5, end: 70 },
  ])
})

test('breathing that comes back faintly had only sunk under the noise', () => {
  const sounds = [...snores(0, 40), ...snores(70, 110, { prominenceDb: 6 })]
  expect(judge(sounds)).toEqual({ apneas: [], inaudible: [PAUSE] })
})

test('a pause beside minutes of unheard breathing is not believed', () => {
  const { apneas, inaudible } = judge([...around(), ...snores(400, 440)])
  expect(apneas).toEqual([])
  expect(inaudible).toEqual([PAUSE, { start: 111.5, end: 400 }])
})

test('a pause of 80 s is believed only among shorter apneas', () => {
  const long = [...snores(200, 220), ...snores(300, 320)]
  const series = [0, 50, 100, 150].flatMap((start) => snores(start, start + 12))
  expect(judge([...snores(0, 196), ...long]).apneas).toEqual([])
  expect(judge([...series, ...long]).apneas).toContainEqual({ start: 221.5, end: 300 })
})

test('a gap leaves a pause unjudged, and the seam between two files does not', () => {
  expect(judge(around(), [{ start: 45, end: 55 }])).toEqual({
    apneas: [],
    inaudible: [{ start: 55, end: 70 }],
  })
  expect(judge(around(), [{ start: 50, end: 50.1 }]).apneas).toEqual([PAUSE])
})

test('a gasp that is unlike the night’s sounds still ends its apnea, and a faint noise does not', () => {
  const odd = (prominenceDb) => sound(66, { character: 'other', prominenceDb })
  expect(judge(around(odd(35))).apneas).toEqual([{ ...PAUSE, end: 66 }])
  expect(judge(around(odd(15))).apneas).toEqual([PAUSE])
})
