import { readdirSync, readFileSync } from 'node:fs'
import { beforeAll, describe, expect, test } from 'vitest'
import { syncErrorSeconds } from '../src/core/evaluation/accuracy'
import { syncSound } from '../src/core/sync/sync'
import { analyseNight } from '../src/library/night/analyse-night'
import { openNight } from '../src/library/night/open-night'
import { labData, NO_LAB_DATA } from './lab-data'

/** Each study with a PSG, and the timeline that it follows. */
const TIMELINES = {
  'snore-channel': '00001137.csv',
  'flow-only': null,
  'events-only': '00001424.csv',
  'noisy-room': '00001390.csv',
}

/** Every pair takes over a minute, so by default each sound meets a sample of the timelines. */
const TIMELINE_STEP = process.env.STERTOR_ALL_PAIRS ? 1 : 10

async function study(name) {
  const path = (file) => labData('studies', name, file)
  const truth = JSON.parse(readFileSync(path('truth.json'), 'utf8'))
  const edf = truth.psg && path(truth.psg)
  const scorings = truth.scoring ? [path(truth.scoring)] : []
  const { sound, psg, sync } = await analyseNight({
    media: truth.media.map(path),
    psg: edf,
    scorings,
  })
  const signals = edf ? (await openNight([edf], {})).psg.recording.signals : []
  return { truth, sound, sync, psg: psg && { duration: psg.duration, events: psg.events, signals } }
}

function timeline(file) {
  const rows = readFileSync(labData('timelines', file), 'utf8').trim().split(/\r?\n/).slice(1)
  const events = rows
    .map((row) => row.split(','))
    .map(([start, seconds, type]) => ({ start: +start, end: +start + +seconds, type, label: type }))
  return { duration: events.at(-1).end, signals: [], events }
}

describe.skipIf(NO_LAB_DATA)('syncing the composite nights', () => {
  const names = [...Object.keys(TIMELINES), 'no-apnea']
  const studies = {}
  beforeAll(async () => {
    for (const name of names) studies[name] = await study(name)
  })

  function expectWithin(name, sync, evidence, seconds) {
    expect(sync).toMatchObject({ status: 'synced', evidence })
    expect(syncErrorSeconds(studies[name].truth, sync.anchors)).toBeLessThanOrEqual(seconds)
    expect(sync.anchors).toHaveLength(studies[name].truth.anchors.length)
  }

  test.each([
    ['snore-channel', 'snore channel', 0.05],
    ['flow-only', 'flow', 0.3],
    ['events-only', 'events', 1],
    ['noisy-room', 'events', 1],
  ])('%s syncs from its %s within %f s', (name, evidence, seconds) => {
    expectWithin(name, studies[name].sync, evidence, seconds)
  })

  test.each([
    ['snore-channel', 'flow', 0.3],
    ['snore-channel', 'events', 1],
    ['flow-only', 'flow', 0.3],
    ['flow-only', 'events', 2],
  ])('%s syncs from its %s alone within %f s', (name, evidence, seconds) => {
    const { sound, psg } = studies[name]
    const signals = psg.signals.filter(({ role }) => role === evidence)
    const events = evidence === 'events' ? psg.events : []
    expectWithin(name, syncSound(sound, { ...psg, signals, events }, null), evidence, seconds)
  })

  test.each(names)('%s syncs to no other night', (name) => {
    const others = Object.keys(TIMELINES).filter((other) => other !== name)
    const files = readdirSync(labData('timelines')).filter(
      (file, i) =>
        file !== TIMELINES[name] && i % TIMELINE_STEP === names.indexOf(name) % TIMELINE_STEP,
    )
    for (const psg of [...others.map((other) => studies[other].psg), ...files.map(timeline)]) {
      expect(syncSound(studies[name].sound, psg, 0).status).toBe('uncertain')
    }
  })
})
