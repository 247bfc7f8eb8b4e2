import { expect, test } from 'vitest'
import { DOUBTFUL, doubtsOf } from './doubt'

const SNORE = { levelDb: -30, snrDb: 25, centroidHz: 400, lowShare: 0.6, flutter: 0.3 }
const BREATH = { levelDb: -48, snrDb: 7, centroidHz: 1200, lowShare: 0.1, flutter: 0.22 }

/** The doubt of one sound in the middle of forty snores. */
function doubtOf(episode, suggestion = {}, snore = SNORE) {
  const episodes = Array.from({ length: 41 }, (_, i) => ({
    id: String(i),
    start: 4 * i,
    end: 4 * i + 1,
    features: snore,
    character: 'snore',
    acousticClass: 'snore',
    ...(i === 20 && episode),
  }))
  const suggestions = episodes.map((_, i) => ({
    class: 'snore',
    closeCall: false,
    reason: 'By the rule.',
    origin: 'psg_rule',
    ...(i === 20 && suggestion),
  }))
  return doubtsOf(episodes, suggestions)[20]
}

const breath = { features: BREATH, character: 'breath', acousticClass: 'breath' }

test.each([
  ['a snore like the others', {}, {}],
  ['a faint breath among loud snores', breath, { class: 'breath' }],
  ['a gasp that sound and PSG agree on', { acousticClass: 'post_apnea' }, { class: 'post_apnea' }],
])('%s is not doubtful', (_, episode, suggestion) => {
  const { score, reason } = doubtOf(episode, suggestion)
  expect(score).toBeLessThan(DOUBTFUL)
  expect(reason).toBe('')
})

test.each([
  ['A close call. By the rule.', {}, { closeCall: true }],
  ['the PSG has no event ending here', { acousticClass: 'post_apnea' }, {}],
  ['the PSG has no event here', { acousticClass: 'intra_apnea' }, {}],
  ['the pause in the sound goes on', { acousticClass: 'intra_apnea' }, { class: 'post_apnea' }],
  ['no pause was heard', {}, { class: 'post_apnea' }],
  ['breathing seems to go on', {}, { class: 'intra_apnea' }],
  ['Unlike the night’s breath sounds', { character: 'other' }, { class: 'other' }],
  ['Much longer', { end: 83 }, {}],
  ['Much higher-pitched', { features: { ...SNORE, centroidHz: 3000 } }, {}],
  ['the detector heard nothing', { features: null }, {}],
])('gives the reason "%s"', (words, episode, suggestion) => {
  const { score, reason } = doubtOf(episode, suggestion)
  expect(score).toBeGreaterThanOrEqual(DOUBTFUL)
  expect(reason).toContain(words)
})

test('the same faint breath is doubtful where the room drowns the snores too', () => {
  expect(doubtOf(breath, { class: 'breath' }, { ...SNORE, snrDb: 14 }).reason).toContain(
    'it may be a soft snore',
  )
})

test('a snore on the border may be a loud breath', () => {
  const barely = { ...SNORE, snrDb: 14, lowShare: 0.2, flutter: 0.25 }
  expect(doubtOf({}, {}, barely).reason).toContain('it may be a loud breath')
})

test('a second ground moves a sound up the queue, and the first stays its reason', () => {
  const one = doubtOf({}, { closeCall: true })
  const two = doubtOf({ end: 83 }, { closeCall: true })
  expect(two.score).toBeGreaterThan(one.score)
  expect(two.reason).toBe(one.reason)
})
