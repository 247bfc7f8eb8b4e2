import { describe, expect, test } from 'vitest'
import {
  analysedSound,
  KINDS,
  psgOf,
  runTrial,
  signalOf,
  sketchedSound,
  stageNight,
  withFlowInverted,
} from '../../../test/sync-nights'
import { planNight } from '../demo/plan'
import { Random } from '../dsp/random'
import { syncErrorSeconds } from '../evaluation/accuracy'
import { LOUDNESS_RATE_HZ } from '../model/sound-analysis'
import { shifted } from '../time/interval'
import { driftPpm, linearSyncMap } from '../time/sync-map'
import { syncSound } from './sync'

const WITHIN_SECONDS = { 'snore channel': 0.05, flow: 0.3, events: 1 }

function staged(changes = {}) {
  const usual = {
    seed: 1,
    seconds: 1800,
    ahi: 55,
    offset: 95.3,
    runsOn: 60,
    driftPpm: 120,
    stalls: [],
  }
  const night = stageNight({ ...usual, ...changes })
  return { night, sound: sketchedSound(night) }
}

function expectSynced(sync, { heard }, kind) {
  expect(sync).toMatchObject({ status: 'synced', evidence: kind })
  expect(syncErrorSeconds(heard, sync.anchors)).toBeLessThan(WITHIN_SECONDS[kind])
  expect(sync.anchors).toHaveLength(heard.anchors.length)
}

function expectUncertain(sync, reason) {
  expect(sync.status).toBe('uncertain')
  expect(sync.reason).toMatch(reason)
}

function expectWellFormed(sync, seconds) {
  const { anchors } = sync
  expect([anchors[0].audio, anchors.at(-1).audio]).toEqual([0, seconds])
  for (const axis of ['audio', 'psg']) {
    const times = anchors.map((anchor) => anchor[axis])
    expect(times).toEqual(times.toSorted((a, b) => a - b))
  }
  // NaN and infinities would come back as null.
  expect(JSON.stringify(sync)).not.toMatch(/(?<!"channel":)null/)
}

const frame = (seconds) => seconds * LOUDNESS_RATE_HZ
const withSignals = (psg, ...signals) => ({ ...psg, signals })
const samplesOf = (signal) => signal.read(0, signal.sampleCount)

describe.each(KINDS)('from the %s', (kind) => {
  test('finds a sound that starts hours into the PSG, whatever the clocks say', () => {
    const { night, sound } = staged({ offset: 7300.4 })
    const sync = syncSound(sound, psgOf(night, kind), -86_400)
    expectSynced(sync, night, kind)
    expect(sync.matches.filter(({ agrees }) => agrees).length).toBeGreaterThan(
      0.8 * sync.matches.length,
    )
    expect(sync.rivals[0].relativeScore).toBeLessThan(0.6)
  })

  test('finds a PSG that covers only the middle of the sound', () => {
    const { night, sound } = staged({ seconds: 4800, offset: -900, runsOn: -900 })
    expectSynced(syncSound(sound, psgOf(night, kind), null), night, kind)
  })

  test.each([-500, 500])('follows a drift of %d ppm across a stall', (drift) => {
    const stalls = [{ audio: 3000, seconds: 30 }]
    const { night, sound } = staged({ seconds: 7200, driftPpm: drift, stalls })
    const sync = syncSound(sound, psgOf(night, kind), null)
    expectSynced(sync, night, kind)
    expect(Math.abs(driftPpm(sync.anchors) - drift)).toBeLessThan(kind === 'events' ? 150 : 15)
    expect(Math.abs(sync.anchors[1].audio - 3000)).toBeLessThan(kind === 'events' ? 90 : 15)
    expect(sync.reason).toMatch(/stalled for (29|30)\.\d s near (49|50|51) min/)
  })

  test("does not sync another night's sound, and falls back on the clocks", () => {
    const sync = syncSound(staged({ seed: 2 }).sound, psgOf(staged().night, kind), 95)
    expectUncertain(sync, /does not match/)
    expect(sync).toMatchObject({ evidence: 'clock', anchors: linearSyncMap(1800, 95) })
    expect(sync.matches).not.toEqual([])
    expect(sync.rivals).not.toEqual([])
  })

  test('is uncertain, with a good guess, where the end of the sound is from another night', () => {
    const { night, sound } = staged({ seconds: 3600 })
    const other = staged({ seed: 2 }).sound
    sound.loudnessDb.set(other.loudnessDb.subarray(0, frame(600)), frame(3000))
    const sync = syncSound(sound, psgOf(night, kind), 0)
    expectUncertain(sync, /its end/)
    expect(syncErrorSeconds(night.heard, sync.anchors)).toBeLessThan(1)
  })

  test('is uncertain where two files are out of order', () => {
    const { night, sound } = staged({ seconds: 3600 })
    const [first, second] = [0, 1800].map((start) =>
      sound.loudnessDb.slice(frame(start), frame(start + 1800)),
    )
    sound.loudnessDb.set(second)
    sound.loudnessDb.set(first, second.length)
    const sync = syncSound(sound, psgOf(night, kind), null)
    expectUncertain(sync, /out of order/)
    expectWellFormed(sync, 3600)
  })

  test('takes no evidence from a gap in the sound', () => {
    const { night, sound } = staged({ seconds: 3600 })
    sound.loudnessDb.copyWithin(frame(1000), 0, frame(800))
    sound.gaps = [{ start: 1000, end: 1800 }]
    expectSynced(syncSound(sound, psgOf(night, kind), null), night, kind)
  })
})

describe('channels', () => {
  const { night, sound } = staged({ seconds: 600 })
  const psg = psgOf(night, 'flow', 'snore channel')
  const [flow, snore] = psg.signals

  test('flow may be upside down', () => {
    const sync = syncSound(sound, withFlowInverted(withSignals(psg, flow)), null)
    expectSynced(sync, night, 'flow')
    expect(sync.source).toEqual({ reading: 'inverted flow', channel: flow.label })
  })

  test.each([
    ['an envelope', (power) => Math.sqrt(power)],
    ['a level in dB', (power) => 40 + 10 * Math.log10(power)],
  ])('a snore channel may hold %s', (_, scale) => {
    const raw = samplesOf(snore)
    const levels = Float32Array.from({ length: raw.length / 20 }, (_, i) => {
      const around = raw.subarray(Math.max(0, 20 * i - 10), 20 * i + 10)
      return scale(around.reduce((sum, value) => sum + value ** 2, 0))
    })
    const sync = syncSound(sound, withSignals(psg, signalOf('Snore', 10, levels)), null)
    expectSynced(sync, night, 'snore channel')
  })

  test('a microphone is read a little at a time', () => {
    const raw = samplesOf(snore)
    const random = new Random(1)
    let longestRead = 0
    const microphone = {
      ...snore,
      role: 'microphone',
      rateHz: 44_100,
      sampleCount: psg.duration * 44_100,
      read(from, to) {
        longestRead = Math.max(longestRead, to - from)
        const samples = new Float32Array(to - from)
        for (let i = 0; i < samples.length; i++) {
          samples[i] = raw[Math.floor((from + i) / 220.5)] * random.noise()
        }
        return samples
      },
    }
    expectSynced(syncSound(sound, withSignals(psg, microphone), null), night, 'snore channel')
    expect(longestRead).toBeLessThan(10 * 44_100)
  })

  test('dead channels give way to a working one, and then to the next kind', () => {
    const random = new Random(1)
    const dead = [() => 3, () => NaN, () => random.noise()].map((value, i) =>
      signalOf(`Snore ${i}`, 200, samplesOf(snore).map(value)),
    )
    expectSynced(syncSound(sound, withSignals(psg, ...dead, snore), null), night, 'snore channel')
    expectSynced(syncSound(sound, withSignals(psg, ...dead, flow), null), night, 'flow')
  })

  test('a gap in the PSG is bridged', () => {
    const holed = signalOf('Snore', 200, samplesOf(snore).fill(NaN, 200 * 300, 200 * 420))
    expectSynced(syncSound(sound, withSignals(psg, holed), null), night, 'snore channel')
  })
})

test('finds short and long stalls in one night', () => {
  const stalls = [1.5, 4, 900].map((seconds, i) => ({ audio: 700 * (i + 1), seconds }))
  const { night, sound } = staged({ seconds: 3000, stalls })
  expectSynced(syncSound(sound, psgOf(night, 'snore channel'), null), night, 'snore channel')
})

test('is uncertain about a stall in a long stretch without events', () => {
  const { night, sound } = staged({ seconds: 5400, stalls: [{ audio: 2700, seconds: 40 }] })
  const psg = psgOf(night, 'events')
  psg.events = psg.events.filter(({ start }) => start < 2300 || start > 3400)
  sound.loudnessDb.fill(-60, frame(2200), frame(3300))
  expectUncertain(syncSound(sound, psg, null), /cannot show just when/)
})

test('is uncertain where the scoring contradicts the snore channel', () => {
  const { night, sound } = staged()
  const psg = psgOf(night, 'snore channel', 'events')
  psg.events = psg.events.map((event) => shifted(event, -30))
  expectUncertain(syncSound(sound, psg, null), /at different times/)
})

test('is uncertain where breathing is as regular as a machine', () => {
  const { sound } = staged()
  const breath = (seconds) => Math.sin((2 * Math.PI * seconds) / 4)
  sound.loudnessDb = sound.loudnessDb.map((_, i) => (breath(i / frame(1)) > 0.5 ? -40 : -60))
  const flow = Float32Array.from({ length: 25 * 2400 }, (_, i) => breath(i / 25))
  const psg = { duration: 2400, signals: [signalOf('Flow', 25, flow)], events: [] }
  expectUncertain(syncSound(sound, psg, 0), /more than one place/)
})

test.each([0, 0.1, 3, 45])('a sound or a PSG of %f s is uncertain', (seconds) => {
  const { night, sound } = staged({ seconds: 600 })
  const psg = psgOf(night, ...KINDS)
  const shortSound = {
    ...sound,
    duration: seconds,
    loudnessDb: sound.loudnessDb.slice(0, frame(seconds)),
  }
  const signals = psg.signals.map((signal) => ({
    ...signal,
    sampleCount: Math.floor(seconds * signal.rateHz),
  }))
  for (const [heard, recorded] of [
    [shortSound, psg],
    [sound, { ...psg, duration: seconds, signals }],
  ]) {
    const sync = syncSound(heard, recorded, null)
    expect(sync.status).toBe('uncertain')
    expectWellFormed(sync, heard.duration)
  }
})

test('says so when there is nothing to match', () => {
  const sync = syncSound(staged().sound, { duration: 600, signals: [], events: [] }, 12)
  expectUncertain(sync, /nothing to match/)
  expect(sync.anchors).toEqual(linearSyncMap(1800, 12))
})

test.each([1, 2, 3])('syncs a demo night of five minutes, with seed %d', async (seed) => {
  const plan = planNight({ seconds: 300, seed, ahi: 30 })
  const night = { heard: plan, slept: plan }
  const sync = syncSound(await analysedSound(night), psgOf(night, ...KINDS), null)
  expectSynced(sync, night, 'snore channel')
})

test('no random night is synced and wrong', async () => {
  let synced = 0
  for (let seed = 2001; seed <= 2009; seed++) {
    const { trial, sync, errorSeconds } = await runTrial(seed, sketchedSound)
    expectWellFormed(sync, trial.seconds)
    if (sync.status === 'uncertain') continue
    expect(errorSeconds, `seed ${seed}`).toBeLessThan(2)
    synced++
  }
  expect(synced).toBeGreaterThan(4)
})
