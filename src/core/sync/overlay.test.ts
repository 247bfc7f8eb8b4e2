import { expect, test } from 'vitest'
import {
  KINDS,
  psgOf,
  sketchedSound,
  stageNight,
  withFlowInverted,
} from '../../../test/sync-nights'
import { pearson } from '../dsp/correlation'
import { linearSyncMap } from '../time/sync-map'
import { syncOverlay } from './overlay'

const stalls = [{ audio: 900, seconds: 50 }]
const night = stageNight({
  seed: 1,
  seconds: 1200,
  ahi: 55,
  offset: 200,
  runsOn: 60,
  driftPpm: 0,
  stalls,
})
const sound = sketchedSound(night)
const { anchors } = night.heard
const range = { start: 500.5, end: 900.5 }

function likeness({ evidence, sound }) {
  const isKnown = (_, i) => !Number.isNaN(evidence[i])
  expect(evidence.filter(isKnown).length).toBeGreaterThan(0.75 * evidence.length)
  return pearson(evidence.filter(isKnown), sound.filter(isKnown))
}

test.each(KINDS)('the %s and the sound move together only under the true map', (kind) => {
  const psg = psgOf(night, kind)
  const wrong = { anchors: linearSyncMap(1200, 222) }
  expect(likeness(syncOverlay(sound, psg, { anchors }, range, 2000))).toBeGreaterThan(0.5)
  expect(likeness(syncOverlay(sound, psg, wrong, range, 2000))).toBeLessThan(0.25)
})

test('shows the reading that the sync used', () => {
  const psg = withFlowInverted(psgOf(night, ...KINDS))
  const source = { reading: 'inverted flow', channel: 'Nasal Pressure' }
  const overlay = syncOverlay(sound, psg, { anchors, source }, range, 2000)
  expect(overlay).toMatchObject({ source, start: 500.5, stepSeconds: 0.2 })
  expect(likeness(overlay)).toBeGreaterThan(0.5)
})

test('has no sound before the recording, in a stall or after it', () => {
  const whole = { start: 0, end: 1500 }
  const overlay = syncOverlay(sound, psgOf(night, 'flow'), { anchors }, whole, 1500)
  const silent = [100, 300, 1125, 1200, 1480].filter((time) => Number.isNaN(overlay.sound[time]))
  expect(silent).toEqual([100, 1125, 1480])
})

test('is null without evidence', () => {
  expect(syncOverlay(sound, psgOf(night), { anchors }, range, 100)).toBeNull()
})
