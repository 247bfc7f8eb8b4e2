import { expect, test } from 'vitest'
import { linearSyncMap } from '../time/sync-map'
import { apneaAccuracy, episodeAccuracy, reviewAccuracy, syncErrorSeconds } from './accuracy'
import { matchIntervals } from './matching'

const span = (start, end, rest = {}) => ({ start, end, ...rest })
const sound = (start, name, snrDb = 20) => span(start, start + 1, { class: name, snrDb })

const TRUTH = [
  sound(0, 'snore'),
  sound(10, 'post_apnea'),
  sound(20, 'snore'),
  sound(30, 'other'),
  sound(40, 'breath'),
  sound(50, 'snore', 9),
]

test('a match is one to one, and shares 30% of the joint span', () => {
  const truth = [span(0, 10), span(20, 30)]
  const found = [span(0, 4), span(4, 10), span(20, 22.9)]
  expect([...matchIntervals(truth, found)]).toEqual([[truth[0], found[1]]])
})

test('breaths and faint sounds are not asked for, and touching any sound is precise', () => {
  const found = [
    span(0.25, 1.25, { psgClass: 'snore' }),
    span(10.25, 11, { psgClass: 'snore' }),
    span(30, 31.25, { psgClass: 'snore' }),
    span(40.9, 42, { psgClass: 'snore' }),
    span(60, 61, { psgClass: 'snore' }),
  ]
  expect(episodeAccuracy(TRUTH, found)).toEqual({
    recall: 3 / 4,
    precision: 4 / 5,
    borderErrorSeconds: 0.25,
    proposalAccuracy: 1 / 2,
  })
})

test('the scripted rater mends what is queued, and lets the rest pass', () => {
  const found = TRUTH.map(({ start, end }, i) =>
    span(start, end, { proposed: i === 2 ? 'breath' : 'snore', isQueued: i === 1 || i === 4 }),
  )
  expect(reviewAccuracy(TRUTH, found)).toEqual({
    decided: 1 / 3,
    accuracy: 2 / 3,
    queuedOfAll: 2 / 6,
    accuracyOfAll: 4 / 6,
  })
})

test('a find on a hypopnea counts neither way', () => {
  const events = ['central_apnea', 'mixed_apnea', 'hypopnea'].map((type, i) =>
    span(100 * i, 100 * i + 20, { type }),
  )
  const found = [span(2, 20), span(215, 230), span(300, 320), span(400, 420)]
  expect(apneaAccuracy(events, found)).toMatchObject({ hits: 1, misses: 1, falseFinds: 2, f1: 0.4 })
})

test('sync error is the 95th percentile along the night', () => {
  const truth = { duration: 1000, anchors: linearSyncMap(1000, 5) }
  expect(syncErrorSeconds(truth, linearSyncMap(1000, 5, 1000))).toBeCloseTo(0.95)
})
