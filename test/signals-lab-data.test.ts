import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { filesOfOneNight } from '../src/library/night/find-nights'
import { UNWATCHED } from '../src/library/job'
import { stertorJson } from './command-line'
import { labData, NO_LAB_DATA } from './lab-data'
import { hear } from './media-files'

const jsonAt = (...path) => JSON.parse(readFileSync(labData(...path), 'utf8'))
const expected = NO_LAB_DATA ? {} : jsonAt('expected.json').files

describe.skipIf(NO_LAB_DATA)('real signals', () => {
  test.each(Object.keys(expected).filter((path) => expected[path].format === 'edf'))(
    'inspect %s',
    async (path) => {
      const { start, duration, channels, gaps, events, stages } = await stertorJson(
        'inspect',
        labData(path),
      )
      const found = {
        format: 'edf',
        start,
        duration_s: duration,
        channels: channels.map(({ label }) => label),
        rates_hz: channels.map(({ rate }) => +rate.toFixed(6)),
        annotation_count: events.length + stages.length,
        first_values: channels[0]?.first.map((value) => +value.toPrecision(9)),
        gaps: gaps.map((gap) => ({ onset_s: gap.start, duration_s: gap.end - gap.start })),
      }
      expect(found).toMatchObject(expected[path])
    },
  )

  test.each(['snore-channel', 'flow-only', 'events-only', 'noisy-room', 'no-apnea'])(
    'the folder %s is one night',
    async (name) => {
      const { media, psg = [], scoring = [] } = jsonAt('studies', name, 'truth.json')
      const own = [media, psg, scoring].flat().filter((file) => !file.startsWith('..'))
      const { paths } = await filesOfOneNight([labData('studies', name)], {}, UNWATCHED)
      expect(paths).toEqual(
        expect.arrayContaining(own.map((file) => labData('studies', name, file))),
      )
    },
  )

  test('a night in three WMV parts lasts as long as it was recorded', async () => {
    const { media, duration } = jsonAt('studies/flow-only/truth.json')
    const { parts } = await hear(media.map((name) => labData('studies/flow-only', name)).sort())
    expect(parts.map(({ end }) => end)).toEqual([800, 1600, duration])
  })
})
