import { beforeAll, describe, expect, test } from 'vitest'
import { readKnownNight, scoreNight } from '../scripts/score-night'
import { syncErrorSeconds } from '../src/core/evaluation/accuracy'
import { syncSound } from '../src/core/sync/sync'
import { totalDuration } from '../src/core/time/interval'
import { analyseNight } from '../src/library/night/analyse-night'
import { classRecall } from './hearing-nights'
import { hearUnder } from './hearing-noise'
import { labData, NO_LAB_DATA } from './lab-data'
import { evidenceOf, strangeTimelines } from './sync-strangers'

const NAMES = ['snore-channel', 'flow-only', 'events-only', 'noisy-room', 'no-apnea']

/** Each sound meets a sample of the timelines here, and all of them in scripts/lab-figures.ts. */
const TIMELINE_STEP = 10

// Hearing, sync and review share this file so that each night is analysed once.
describe.skipIf(NO_LAB_DATA)('the composite nights', () => {
  const studies = {}
  beforeAll(async () => {
    for (const name of NAMES) {
      const known = readKnownNight(labData('studies', name))
      const night = await analyseNight(known.files)
      const score = scoreNight(known.truth, night)
      studies[name] = { ...known, sound: night.sound, score, evidence: await evidenceOf(known) }
    }
  }, 600_000)

  describe('hearing', () => {
    test.each([
      ['snore-channel', 0.97],
      ['flow-only', 0.97],
      ['events-only', 0.97],
      ['noisy-room', 0.92],
      ['no-apnea', 0.97],
    ])('%s: episode recall and precision %f, borders within 0.1 s', (name, least) => {
      const { recall, precision, borderErrorSeconds } = studies[name].score.episodes
      expect(recall).toBeGreaterThanOrEqual(least)
      expect(precision).toBeGreaterThanOrEqual(least)
      expect(borderErrorSeconds).toBeLessThanOrEqual(0.1)
    })

    test.each([
      ['snore-channel', 0.94],
      ['flow-only', 0.88],
      ['events-only', 0.94],
      ['noisy-room', 0.92],
    ])('%s: apnea F1 %f', (name, least) => {
      const { truth, sound, score } = studies[name]
      expect(score.apneas.f1).toBeGreaterThanOrEqual(least)
      expect(totalDuration(sound.inaudible)).toBeLessThan(0.05 * sound.duration)
      expect(classRecall(truth, sound, 'snore')).toBeGreaterThan(0.75)
      expect(classRecall(truth, sound, 'post_apnea')).toBeGreaterThan(0.75)
    })

    test('no-apnea has none, also where noise drowns its breathing', async () => {
      const { files, sound } = studies['no-apnea']
      expect(sound.apneas.length).toBeLessThanOrEqual(1)
      const noises = [
        { levelDb: -33, dullness: 0 },
        { levelDb: -27, dullness: 0.97 },
      ]
      for (const drowned of await hearUnder(files.media, noises)) {
        expect(drowned.apneas.length).toBeLessThanOrEqual(2)
        expect(totalDuration(drowned.inaudible)).toBeGreaterThan(drowned.duration / 2)
      }
    })

    test('is the same without the PSG', async () => {
      const { files, sound } = studies['snore-channel']
      expect((await analyseNight({ media: files.media })).sound).toEqual(sound)
    })
  })

  describe('sync', () => {
    test.each([
      ['snore-channel', 'snore channel', 0.05, 0],
      ['flow-only', 'flow', 0.3, 0],
      ['events-only', 'events', 1, 1],
      ['noisy-room', 'events', 1, 0],
    ])('%s syncs from its %s within %f s, with %i stalls', (name, evidence, seconds, stalls) => {
      const { sync } = studies[name].score
      expect(sync).toMatchObject({ status: 'synced', evidence, stalls })
      expect(sync.errorSeconds).toBeLessThanOrEqual(seconds)
    })

    test.each([
      ['snore-channel', 'flow', 0.3],
      ['snore-channel', 'events', 1],
      ['flow-only', 'flow', 0.3],
      ['flow-only', 'events', 2],
    ])('%s syncs from its %s alone within %f s', (name, kind, seconds) => {
      const { truth, sound, evidence } = studies[name]
      const signals = evidence.signals.filter(({ role }) => role === kind)
      const events = kind === 'events' ? evidence.events : []
      const sync = syncSound(sound, { ...evidence, signals, events }, null)
      expect(sync).toMatchObject({ status: 'synced', evidence: kind })
      expect(sync.anchors).toHaveLength(2)
      expect(syncErrorSeconds(truth, sync.anchors)).toBeLessThanOrEqual(seconds)
    })

    test.each(NAMES)('%s syncs to no other night', (name) => {
      const others = NAMES.flatMap((other) => (other !== name && studies[other].evidence) || [])
      const timelines = strangeTimelines(name).filter(
        (_, i) => i % TIMELINE_STEP === NAMES.indexOf(name),
      )
      for (const psg of [...others, ...timelines]) {
        expect(syncSound(studies[name].sound, psg, 0).status).toBe('uncertain')
      }
    })
  })

  describe('review', () => {
    test.each(['snore-channel', 'flow-only', 'events-only'])(
      '%s: proposal accuracy 0.93',
      (name) => {
        expect(studies[name].score.episodes.proposalAccuracy).toBeGreaterThanOrEqual(0.93)
      },
    )

    test.each([
      ['snore-channel', 0.25],
      ['flow-only', 0.25],
      ['events-only', 0.25],
      ['noisy-room', 0.45],
    ])('%s: a scripted rater decides %f at most, and gets 0.98 right', (name, most) => {
      const { decided, accuracy } = studies[name].score.review
      expect(decided).toBeLessThanOrEqual(most)
      expect(accuracy).toBeGreaterThanOrEqual(0.98)
    })
  })
})
