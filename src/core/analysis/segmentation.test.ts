import { expect, test } from 'vitest'
import { Random } from '../dsp/random'
import { powerToDb, quantile } from '../dsp/statistics'
import { LOUDNESS_RATE_HZ } from '../model/sound-analysis'
import { ENVELOPE_RATE_HZ, envelopesOf } from './envelope'
import { findLevels } from './levels'
import { clipOutliers } from './outliers'
import { segmentAdaptively, segmentAsPublished } from './segmentation'

const SECONDS = 900
const STEPS = [300, 600]
const SEEDS = [1, 2, 3, 4, 5, 6, 7, 8]

/** Alshaer's Figure 4: e(k) of 15 breaths a minute, with 22 apneas of 20 s, at three levels. */
function simulate({ seed = 1, levels = [1, 0.25, 0.55], apneas = 22, apneaSeconds = 20 } = {}) {
  const random = new Random(seed)
  const cycle = SECONDS / apneas
  const phase = random.between(0, 40)
  return Float32Array.from({ length: SECONDS * ENVELOPE_RATE_HZ }, (_, k) => {
    const time = k / ENVELOPE_RATE_HZ
    const inApnea = apneas > 0 && (time + phase) % cycle < apneaSeconds
    const breath = inApnea ? 0 : Math.sin((Math.PI * time) / 4) ** 2 * random.between(0.9, 1.1)
    return (
      levels[STEPS.filter((step) => step <= time).length] * (breath + random.between(0.01, 0.02))
    )
  })
}

function loudnessOf(energy) {
  const factor = LOUDNESS_RATE_HZ / ENVELOPE_RATE_HZ
  return Float32Array.from({ length: energy.length * factor }, (_, i) =>
    powerToDb(1e-3 * energy[Math.floor(i / factor)] + 1e-12),
  )
}

function expectSteps(borders, withinSeconds) {
  expect(borders).toHaveLength(STEPS.length)
  borders.forEach((border, i) => {
    expect(Math.abs(border / ENVELOPE_RATE_HZ - STEPS[i])).toBeLessThanOrEqual(withinSeconds)
  })
}

test.each([[[1, 0.25, 0.55]], [[0.2, 0.5, 1]], [[0.5, 1, 0.1]]])(
  'Figure 4 at the levels %j gives two borders, each within 15 s',
  (levels) => {
    for (const seed of SEEDS) {
      const { borders, iterations } = segmentAdaptively(simulate({ seed, levels }))
      expectSteps(borders, 15)
      expect(iterations).toBeLessThanOrEqual(2)
    }
  },
)

test('apneas of 45 s do not become segments', () => {
  for (const seed of SEEDS) {
    expectSteps(segmentAdaptively(simulate({ seed, apneas: 12, apneaSeconds: 45 })).borders, 30)
  }
})

test.each([0, 22])('a steady signal with %i apneas has no border', (apneas) => {
  for (const seed of SEEDS) {
    expect(segmentAdaptively(simulate({ seed, apneas, levels: [1, 1, 1] })).borders).toEqual([])
  }
})

test('the published form finds the steps of unbroken breathing, and cuts at apneas too', () => {
  const { borders } = segmentAsPublished(simulate({ apneas: 0 }))
  for (const step of STEPS) {
    expect(borders.some((border) => Math.abs(border / ENVELOPE_RATE_HZ - step) < 15)).toBe(true)
  }
  expect(segmentAsPublished(simulate()).borders.length).toBeGreaterThan(10)
})

test('clipping takes a cough, and spares steady breaths only when it counts from the mean', () => {
  const steady = simulate({ apneas: 0, levels: [1, 1, 1] }).map((value) => value + 1)
  expect(clipOutliers(steady, 'mean')).toEqual(steady)
  expect(quantile(clipOutliers(steady, 'zero'), 1)).toBeLessThan(1.5)
  expect(clipOutliers(steady.with(500, 100), 'mean')[500]).toBeLessThan(25)
})

test('the gains bring every level to the middle one', () => {
  const loudnessDb = loudnessOf(simulate())
  const levels = findLevels(loudnessDb, SECONDS)
  expect([levels[0].start, levels.length, levels[2].end]).toEqual([0, 3, SECONDS])
  const { rateHz, plain, evened } = envelopesOf({ loudnessDb, levels })
  const peak = (track, part) =>
    quantile(track.subarray(part * 300 * rateHz, (part + 1) * 300 * rateHz), 0.95)
  expect(peak(plain, 0) / peak(plain, 1)).toBeCloseTo(2, 0)
  for (const part of [0, 1, 2]) expect(peak(evened, part) / peak(plain, 2)).toBeCloseTo(1, 1)
})

test('a gap is no level of its own', () => {
  const energy = simulate({ levels: [1, 1, 1] }).fill(0, 600, 1200)
  expect(findLevels(loudnessOf(energy), SECONDS)).toEqual([{ start: 0, end: SECONDS, gain: 1 }])
})
