import { beforeAll, describe, expect, test } from 'vitest'
import {
  classRecall,
  hear,
  scoreEpisodes,
  soundOfPlan,
  withNoise,
  withZeros,
} from '../../../test/hearing-nights'
import { planNight } from '../demo/plan'
import { apneaAccuracy } from '../evaluation/accuracy'
import { AUDIO_RATE_HZ, toSample } from '../model/audio'
import { overlap, totalDuration, touching } from '../time/interval'

const silence = (seconds) => new Float32Array(toSample(seconds))

/** A camera's: it ducks within 20 ms, and takes some seconds to come back. */
function withGainControl(samples) {
  let power = 0
  let gain = 1
  return samples.map((value) => {
    power += (value ** 2 - power) / (0.025 * AUDIO_RATE_HZ)
    const wanted = Math.min(1, 0.004 / Math.sqrt(power))
    gain += (wanted - gain) / ((wanted < gain ? 0.02 : 3) * AUDIO_RATE_HZ)
    return value * gain
  })
}

describe('a demo night', () => {
  const plan = planNight({ seconds: 720, seed: 2, ahi: 60 })
  let samples, heard
  beforeAll(async () => {
    samples = soundOfPlan(plan)
    heard = await hear(samples)
  })

  function expectFound(sound) {
    const { recall, precision, borderErrorSeconds } = scoreEpisodes(plan, sound)
    expect(recall).toBeGreaterThan(0.97)
    expect(precision).toBeGreaterThan(0.97)
    expect(borderErrorSeconds).toBeLessThan(0.1)
    expect(apneaAccuracy(plan.events, sound.apneas).f1).toBeGreaterThan(0.9)
  }

  test('has its episodes and apneas found, and none of it is inaudible', () => {
    expectFound(heard)
    expect(heard.inaudible).toEqual([])
  })

  test.each(['snore', 'breath', 'post_apnea', 'intra_apnea', 'other'])(
    'has its %s sounds classed',
    (name) => {
      expect(classRecall(plan, heard, name)).toBeGreaterThan(0.85)
    },
  )

  test('is heard through gain control', async () => {
    expectFound(await hear(withGainControl(samples)))
  })

  test('is heard beside a fan that comes and goes', async () => {
    const fanOff = [0, 200, 400, 600].map((start) => ({ start, end: start + 100 }))
    const fan = withZeros(withNoise(silence(plan.duration), -48, 0.98), fanOff)
    expectFound(await hear(samples.map((value, i) => value + fan[i])))
  })

  test('is the same in blocks of any length', async () => {
    expect(await hear(samples, { blockLength: 777 })).toEqual(heard)
  })

  test('gains no episode and no apnea from its gaps', async () => {
    const gaps = [0.1, 0.6, 2, 15, 40, 90].map((seconds, i) => {
      const start = 30.3 + 100 * i
      return { start, end: start + seconds }
    })
    const cut = await hear(withZeros(samples, gaps), { gaps })
    expect(cut.episodes.length).toBeGreaterThan(heard.episodes.length / 2)
    expect(cut.episodes.filter((found) => touching(plan.episodes, found).length === 0)).toEqual([])
    expect(cut.apneas.filter((found) => touching(heard.apneas, found).length === 0)).toEqual([])
    expect([...cut.episodes, ...cut.inaudible].flatMap((found) => touching(gaps, found))).toEqual(
      [],
    )
  })

  test("the thesis's detector hears it too, but loses a half that is 20 dB quieter", async () => {
    const { recall, precision } = scoreEpisodes(plan, await hear(samples, { detector: 'thesis' }))
    expect(Math.min(recall, precision)).toBeGreaterThan(0.95)

    const uneven = samples.map((value, i) => (i < samples.length / 2 ? value : value / 10))
    expect(scoreEpisodes(plan, await hear(uneven, { detector: 'thesis' })).recall).toBeLessThan(0.8)
    expectFound(await hear(uneven))
  })
})

test('a word that falls on a breath is an episode of its own', async () => {
  const breath = { start: 5, end: 6.4, class: 'breath', snrDb: 10 }
  const word = { start: 5.9, end: 6.4, class: 'other', snrDb: 28 }
  const { episodes } = await hear(soundOfPlan({ seed: 1, duration: 12, episodes: [breath, word] }))
  expect(episodes.map(({ acousticClass }) => acousticClass)).toEqual(['breath', 'other'])
  expect(overlap(episodes[1], word)).toBeGreaterThan(0.4)
})

test.each([
  ['noise', 'adaptive', -40],
  ['digital silence', 'adaptive', -Infinity],
  ['digital silence', 'thesis', -Infinity],
])('a night of %s is all inaudible to the %s detector', async (_, detector, levelDb) => {
  expect(await hear(withNoise(silence(200), levelDb, 0.8), { detector })).toMatchObject({
    episodes: [],
    apneas: [],
    inaudible: [{ start: 0, end: 200 }],
    levels: [{ start: 0, end: 200, gain: 1 }],
  })
})

describe.each(['adaptive', 'thesis'])('the %s detector', (detector) => {
  test.each([0, 1, 799, 800, 9000, 40_000])('takes a sound of %i samples', async (length) => {
    const sound = await hear(withNoise(new Float32Array(length), -40), { detector })
    expect(sound).toMatchObject({ duration: length / AUDIO_RATE_HZ, apneas: [] })
    expect(totalDuration(sound.levels)).toBe(sound.duration)
  })
})
