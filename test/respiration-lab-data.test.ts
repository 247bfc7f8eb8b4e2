import { describe, expect, test } from 'vitest'
import { apneaAccuracy } from '../src/core/evaluation/accuracy'
import { analyseRespiration } from '../src/core/respiration/respiration'
import { openNight } from '../src/library/night/open-night'
import { combineSources, sourcesOf } from '../src/library/night/psg-sources'
import { labData, NO_LAB_DATA } from './lab-data'

describe.skipIf(NO_LAB_DATA)('apneas from real flow', () => {
  test.each([
    ['domino-AP05', 0.88, 0.85, ['flow.edf', 'Flow Events - 28.05.2024.txt']],
    ['resmed-20250110', 0.9, 0.7, ['20250110_000715_BRP.edf', '20250110_000706_EVE.edf']],
    ['resmed-20250808', 0.9, 0.7, ['20250808_010210_BRP.edf', '20250808_010203_EVE.edf']],
  ])('%s: sensitivity %f and precision %f', async (folder, sensitivity, precision, files) => {
    const night = await openNight(
      files.map((file) => labData('respiration', folder, file)),
      {},
    )
    const flow = night.psg.recording.signals.find(({ role }) => role === 'flow')
    const { events } = combineSources(sourcesOf(night))
    const accuracy = apneaAccuracy(events, analyseRespiration(flow).apneas)
    expect(accuracy.sensitivity).toBeGreaterThanOrEqual(sensitivity)
    expect(accuracy.precision).toBeGreaterThanOrEqual(precision)
  })
})
