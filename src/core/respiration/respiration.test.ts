import { describe, expect, test } from 'vitest'
import { Random } from '../dsp/random'
import { contains, totalDuration } from '../time/interval'
import { analyseRespiration } from './respiration'

const breath = (time, hz = 0.25) => Math.sin(2 * Math.PI * hz * time)

function analyse(valueAt, { seconds = 1200, rateHz = 25, noise = 0.01 } = {}) {
  const random = new Random(1)
  const samples = Float32Array.from(
    { length: Math.round(seconds * rateHz) },
    (_, i) => valueAt(i / rateHz) + noise * random.normal(),
  )
  const read = (from, to) => samples.slice(from, to)
  return analyseRespiration({
    label: 'Flow',
    unit: '',
    role: 'flow',
    rateHz,
    sampleCount: samples.length,
    read,
  })
}

/** Calm breathing, but for `inside` during the spans. */
const except = (spans, inside) => (time) =>
  spans.some((span) => contains(span, time)) ? inside(time) : breath(time)

function expectApneas(found, truth) {
  expect(found).toHaveLength(truth.length)
  found.forEach(({ start, end }, i) => {
    expect(Math.abs(start - truth[i].start)).toBeLessThan(2)
    expect(Math.abs(end - truth[i].end)).toBeLessThan(2)
  })
}

describe('epochs', () => {
  test.each([0.15, 0.25, 0.5])('a sine of %f Hz in 20% noise has its four features', (hz) => {
    const { epochs } = analyse((time) => 7 + 2 * breath(time, hz), { seconds: 210, noise: 0.4 })
    expect(epochs.map(({ start }) => start)).toEqual([0, 20, 40, 60, 80, 100, 120, 140, 160, 180])
    for (const epoch of epochs) {
      expect(epoch.class).toBe('normal')
      expect(Math.abs(epoch.energy - 2)).toBeLessThan(0.3)
      expect(epoch.zeroCrossingHz).toBeCloseTo(hz, 5)
      expect(Math.abs(epoch.dominantHz - hz)).toBeLessThan(0.02)
      expect(epoch.strength).toBeGreaterThan(0.85)
    }
  })

  test('tell apnea, artifact and a broken rhythm from breathing, also in the first minute', () => {
    const random = new Random(2)
    const odd = {
      0: () => 0,
      1: () => 0,
      10: () => 8 * random.normal(),
      20: () => 1.8 * random.normal(),
    }
    const { epochs } = analyse((time) => (odd[Math.floor(time / 20)] ?? breath)(time))
    expect(epochs.filter((epoch) => epoch.class !== 'normal')).toMatchObject([
      { start: 0, class: 'apnea' },
      { start: 20, class: 'apnea' },
      { start: 200, class: 'artifact' },
      { start: 400, class: 'unclassified' },
    ])
  })
})

describe('apneas', () => {
  const APNEAS = [
    { start: 194, end: 206 },
    { start: 500, end: 530 },
    { start: 800, end: 890 },
  ]
  const flow = except(APNEAS, (time) => 0.03 * breath(time))

  test.each([1, 2.5, 10, 32, 512])('are found at %f Hz, across the borders of epochs', (rateHz) => {
    expectApneas(analyse(flow, { rateHz }).apneas, APNEAS)
  })

  test('are found in any polarity, unit and offset, and on a drifting baseline', () => {
    expectApneas(analyse((time) => 5000 - 300 * flow(time) + time).apneas, APNEAS)
  })

  test('are found under a heartbeat', () => {
    expectApneas(analyse((time) => flow(time) + 0.12 * breath(time, 1.1)).apneas, APNEAS)
  })

  test('of just 10 s are found', () => {
    const spans = [{ start: 200, end: 210 }]
    expectApneas(analyse(except(spans, () => 0)).apneas, spans)
  })

  test.each([
    ['a pause of 8 s', except([{ start: 200, end: 208 }], () => 0)],
    ['a hypopnea', except([{ start: 200, end: 230 }], (time) => breath(time) / 2)],
    ['a fall in gain', except([{ start: 600, end: 1200 }], (time) => breath(time) / 10)],
    ['slow breathing', (time) => breath(time, 0.1)],
  ])('%s is none', (_, valueAt) => {
    expect(analyse(valueAt)).toMatchObject({ apneas: [], unreadable: [] })
  })
})

describe('a faulty sensor', () => {
  test.each([
    ['a gap', { start: 400, end: 430 }, NaN],
    ['a gap at the start', { start: 0, end: 100 }, NaN],
    ['a dead stretch', { start: 400, end: 600 }, 0],
    ['a sensor that is dead for most of the night', { start: 400, end: 1200 }, 0],
    ['an input at the end of its range', { start: 400, end: 440 }, -10],
  ])('%s is unreadable, and no apnea', (_, span, value) => {
    const { apneas, unreadable, epochs } = analyse(except([span], () => value))
    expect(apneas).toEqual([])
    expect(Math.abs(totalDuration(unreadable) - totalDuration([span]))).toBeLessThan(8)
    const inside = epochs.filter(({ start }) => contains(span, start))
    expect(new Set(inside.map((epoch) => epoch.class))).toEqual(new Set(['unclassified']))
  })

  test.each([
    ['a constant', 3, 0],
    ['noise', 0, 1],
    ['one long gap', NaN, 0],
  ])('a night of %s has no apnea and no classed epoch', (_, value, noise) => {
    const { apneas, epochs } = analyse(() => value, { noise })
    expect(apneas).toEqual([])
    expect(new Set(epochs.map((epoch) => epoch.class))).toEqual(new Set(['unclassified']))
  })

  test.each([0, 0.1, 19])('a signal of %f s has no epoch', (seconds) => {
    expect(analyse(breath, { seconds })).toMatchObject({ epochs: [], apneas: [] })
  })
})
