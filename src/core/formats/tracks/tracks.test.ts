import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { forDamaged } from '../../../../test/mutations'
import { read } from '../../../../test/scoring-files'
import { FormatError } from '../../errors'
import { toInterval, toSampleRange } from '../../model/audio'
import { byStart } from '../../time/interval'
import { writeAudacity } from './audacity'
import { writeTextGrid } from './textgrid'

const SPAN = { start: -100, end: 70_000 }

const marks = fc
  .uniqueArray(
    fc.record({
      startSample: fc.oneof(fc.integer({ min: -1e6, max: 1e9 }), fc.nat(1e5)),
      samples: fc.integer({ min: 1, max: 1e5 }),
      text: fc.constantFrom(
        'snore',
        'post_apnea (proposal)',
        'hırıltı (unsure)',
        'a "b", c; d',
        'REM',
      ),
    }),
    { minLength: 1, selector: ({ startSample }) => startSample },
  )
  .map((drawn) =>
    drawn
      .map(({ startSample, samples, text }) => ({
        ...toInterval({ startSample, endSample: startSample + samples }),
        text,
      }))
      .sort(byStart),
  )

describe.each([
  ['audacity', writeAudacity],
  ['textgrid', (written) => writeTextGrid(written, SPAN)],
])('%s', (format, write) => {
  test('gives back every mark to the sample, overlapping ones too', () => {
    fc.assert(
      fc.property(marks, (written) => {
        const track = read(write(written))
        expect(track.format).toBe(format)
        expect(track.events.map((event) => [toSampleRange(event), event.label])).toEqual(
          written.map((mark) => [toSampleRange(mark), mark.text]),
        )
      }),
    )
  })

  test('gives a result or a clear error when damaged', () => {
    const written = [1, 2, 2.5, 9].map((start) => ({ start, end: start + 1, text: 'snore' }))
    forDamaged(write(written), (bytes) => {
      try {
        const events = read(bytes)?.events ?? []
        expect(events.every(({ start, end }) => start <= end)).toBe(true)
      } catch (error) {
        if (!(error instanceof FormatError)) throw error
        expect(error.message).toMatch(/^[a-z][^]*\.$/)
      }
    })
  })
})
