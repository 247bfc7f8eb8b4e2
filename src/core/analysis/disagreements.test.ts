import { expect, test } from 'vitest'
import { findDisagreements } from './disagreements'

const APNEA = { start: 100, end: 120 }
const NONE = { apneas: [], unjudged: [] }
const FOUND = { apneas: [APNEA], unjudged: [] }
const scored = (type, span = APNEA) => ({ events: [{ ...span, type, label: type }], unjudged: [] })

test('sources whose apneas overlap agree', () => {
  const scoring = scored('central_apnea', { start: 110, end: 125 })
  expect(findDisagreements({ sound: FOUND, flow: FOUND, scoring })).toEqual([])
})

test('says who sees an apnea and who does not', () => {
  expect(findDisagreements({ sound: FOUND, flow: FOUND, scoring: scored('arousal') })).toEqual([
    {
      ...APNEA,
      seenBy: ['sound', 'flow'],
      missedBy: ['scoring'],
      reason: 'The sound and the flow show an apnea of 20 s, but the scoring does not.',
    },
  ])
  expect(findDisagreements({ sound: NONE, flow: NONE, scoring: scored('apnea') })[0].reason).toBe(
    'The scoring shows an apnea of 20 s, but the sound and the flow do not.',
  )
})

test('a find that touches a scored hypopnea is no disagreement', () => {
  const scoring = scored('hypopnea', { start: 115, end: 140 })
  expect(findDisagreements({ sound: FOUND, flow: NONE, scoring })).toEqual([])
})

test('a source that is absent, or could not judge the place, has no say', () => {
  const deafUntil = (end) => ({ apneas: [], unjudged: [{ start: -Infinity, end }] })
  expect(findDisagreements({ sound: FOUND, flow: null, scoring: null })).toEqual([])
  expect(findDisagreements({ sound: deafUntil(110), flow: FOUND, scoring: null })).toEqual([])
  expect(findDisagreements({ sound: deafUntil(101), flow: FOUND, scoring: null })).toMatchObject([
    { seenBy: ['flow'], missedBy: ['sound'] },
  ])
})

test('places come in order, whatever the order of the events', () => {
  const events = [300, 10].flatMap((start) => scored('apnea', { start, end: start + 15 }).events)
  const places = findDisagreements({ sound: FOUND, flow: null, scoring: { events, unjudged: [] } })
  expect(places.map(({ start }) => start)).toEqual([10, 100, 300])
})
