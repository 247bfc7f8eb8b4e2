import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { apneaAccuracy } from '../src/core/evaluation/accuracy'
import { totalDuration } from '../src/core/time/interval'
import { UNWATCHED } from '../src/library/job'
import { analyseNight, hearNight } from '../src/library/night/analyse-night'
import { soundOf } from '../src/library/night/night-sound'
import { openNight } from '../src/library/night/open-night'
import { classRecall, hear, joined, scoreEpisodes, withNoise } from './hearing-nights'
import { labData, NO_LAB_DATA } from './lab-data'

function study(name) {
  const truth = JSON.parse(readFileSync(labData('studies', name, 'truth.json'), 'utf8'))
  return { truth, media: truth.media.map((file) => labData('studies', name, file)) }
}

function expectEpisodes(truth, sound, least, mostBorderSeconds = 0.1) {
  const { recall, precision, borderErrorSeconds } = scoreEpisodes(truth, sound)
  expect(recall).toBeGreaterThanOrEqual(least)
  expect(precision).toBeGreaterThanOrEqual(least)
  expect(borderErrorSeconds).toBeLessThanOrEqual(mostBorderSeconds)
}

describe.skipIf(NO_LAB_DATA)('the composite nights', () => {
  test.each([
    ['snore-channel', 0.94, 0.97],
    ['flow-only', 0.88, 0.97],
    ['events-only', 0.94, 0.97],
    ['noisy-room', 0.92, 0.92],
  ])('%s: apnea F1 %f, and episodes %f', async (name, leastF1, leastEpisodes) => {
    const { truth, media } = study(name)
    const { sound } = await analyseNight({ media })
    // The WMV's own delays move its decoded sound against the truth.
    expectEpisodes(truth, sound, leastEpisodes, name === 'flow-only' ? 0.15 : 0.1)
    expect(apneaAccuracy(truth.events, sound.apneas).f1).toBeGreaterThanOrEqual(leastF1)
    expect(totalDuration(sound.inaudible)).toBeLessThan(0.05 * sound.duration)
    expect(classRecall(truth, sound, 'snore')).toBeGreaterThan(0.75)
    expect(classRecall(truth, sound, 'post_apnea')).toBeGreaterThan(0.75)
  })

  test('no-apnea has none, also where noise drowns its breathing', async () => {
    const { truth, media } = study('no-apnea')
    const source = await soundOf(await openNight(media, {}), {}, UNWATCHED)
    const blocks = []
    const { sound } = await hearNight(source, {}, UNWATCHED, (_, block) =>
      blocks.push(block.slice()),
    )
    expectEpisodes(truth, sound, 0.97)
    expect(sound.apneas.length).toBeLessThanOrEqual(1)

    const samples = joined(blocks)
    for (const [levelDb, dullness] of [
      [-33, 0],
      [-27, 0.97],
    ]) {
      const drowned = await hear(withNoise(samples, levelDb, dullness))
      expect(drowned.apneas.length).toBeLessThanOrEqual(2)
      expect(totalDuration(drowned.inaudible)).toBeGreaterThan(drowned.duration / 2)
    }
  })
})
