import { describe, expect, test } from 'vitest'
import { manualSync } from '../sync/sync'
import { shifted } from '../time/interval'
import { linearSyncMap } from '../time/sync-map'
import { psgSuggestions, suggestions } from './suggestions'

const OFFSET = 100
const SYNC = manualSync(linearSyncMap(300, OFFSET))

const sound = (start, { seconds = 1, levelDb = -30, character = 'snore' } = {}) => ({
  start,
  end: start + seconds,
  features: { levelDb },
  character,
  acousticClass: character,
})
const onPsg = (start, end, rest = {}) => shifted({ start, end, ...rest }, OFFSET)
const event = (type, start, end) => onPsg(start, end, { type, label: '' })

const APNEA = event('obstructive_apnea', 20, 40)
const FLOW = { channel: 'Flow', epochs: [], apneas: [onPsg(20, 40)], unreadable: [onPsg(200, 250)] }

function psgWith(parts) {
  return { duration: 400, hasSignals: true, gaps: [], events: [], stages: [], flow: null, ...parts }
}

/** Each class, with a question mark on a close call. */
function proposed(sounds, parts, sync = SYNC) {
  return psgSuggestions(sounds, psgWith(parts), sync).map(
    (proposal) => proposal && proposal.class + (proposal.closeCall ? '?' : ''),
  )
}

describe('the PSG rule', () => {
  test.each([
    ['obstructive_apnea', 'intra_apnea', 'post_apnea'],
    ['central_apnea', 'intra_apnea', 'post_apnea'],
    ['hypopnea', 'hypopnea', 'post_hypopnea'],
    ['arousal', 'snore', 'snore'],
  ])('in and after a scored %s, proposes %s and %s', (type, inside, after) => {
    const sounds = [10, 30, 40.5, 45].map((start) => sound(start))
    const parts = { events: [event(type, 20, 40)], stages: [onPsg(0, 300, { stage: 'N2' })] }
    expect(proposed(sounds, parts)).toEqual(['snore', inside, after, 'snore'])
  })

  test('a gasp just before the scored end is the one that ends the apnea', () => {
    const sounds = [sound(39, { levelDb: -20 }), sound(42.5)]
    expect(proposed(sounds, { events: [APNEA] })).toEqual(['post_apnea', 'snore'])
  })

  test('a faint choke at the scored end gives way to the gasp after it', () => {
    const sounds = [sound(39.8, { seconds: 0.3, levelDb: -45 }), sound(41, { levelDb: -20 })]
    expect(proposed(sounds, { events: [APNEA] })).toEqual(['intra_apnea', 'post_apnea'])
  })

  test('a sound long after the end does not end it', () => {
    expect(proposed([sound(49)], { events: [APNEA] })).toEqual(['snore'])
  })

  test.each([
    ['two sounds that fit alike', [sound(39.2), sound(42)]],
    ['the two halves of one gasp', [sound(40, { levelDb: -15 }), sound(41)]],
  ])('%s are both close calls', (_, sounds) => {
    expect(proposed(sounds, { events: [APNEA] })).toEqual(['post_apnea?', 'snore?'])
  })

  test('a sound on the start of an event is a close call', () => {
    expect(proposed([sound(19.8)], { events: [APNEA] })).toEqual(['snore?'])
    expect(proposed([sound(22)], { events: [APNEA] })).toEqual(['intra_apnea?'])
    expect(proposed([sound(20)], { events: [event('hypopnea', 20, 40)] })).toEqual(['hypopnea?'])
  })

  test('breaths and noises keep their character', () => {
    const sounds = [sound(5, { character: 'breath' }), sound(30, { character: 'other' })]
    expect(proposed(sounds, { events: [APNEA] })).toEqual(['breath', 'other'])
  })

  test('in wake all is other, but for the sound that ends an event', () => {
    const parts = { events: [APNEA], stages: [onPsg(30, 120, { stage: 'W' })] }
    const sounds = [sound(40.5), sound(70), sound(115)]
    expect(proposed(sounds, parts)).toEqual(['post_apnea', 'other', 'other?'])
  })

  test('proposes nothing where the PSG did not record', () => {
    const parts = { events: [APNEA], duration: OFFSET + 100, gaps: [onPsg(60, 70)] }
    expect(proposed([sound(50), sound(65), sound(110)], parts)).toEqual(['snore', null, null])
  })
})

test('without a scoring the flow proposes, where it can be read, and says so', () => {
  const sounds = [sound(30), sound(40.5), sound(220)]
  expect(suggestions(sounds, psgWith({ flow: FLOW }), SYNC)).toMatchObject([
    { class: 'intra_apnea', origin: 'flow_rule' },
    { class: 'post_apnea', origin: 'flow_rule' },
    { class: 'snore', origin: 'sound' },
  ])
})

test('a scoring wins over the flow', () => {
  const psg = psgWith({ flow: FLOW, events: [event('hypopnea', 20, 40)] })
  expect(suggestions([sound(30)], psg, SYNC)).toMatchObject([
    { class: 'hypopnea', origin: 'psg_rule' },
  ])
})

test.each([{ events: [APNEA] }, { flow: FLOW }])(
  'while sync is uncertain only the sound proposes',
  (parts) => {
    const uncertain = { ...SYNC, status: 'uncertain' }
    expect(proposed([sound(40.5)], parts, uncertain)).toEqual([null])
    expect(suggestions([sound(40.5)], psgWith(parts), uncertain)).toMatchObject([
      { class: 'snore', origin: 'sound' },
    ])
  },
)
