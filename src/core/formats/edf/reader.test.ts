import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { edfBytes } from '../../../../test/edf-files'
import { forDamaged } from '../../../../test/mutations'
import { FormatError } from '../../errors'
import { formatStart, formatWallClock, startClockAt, wallClockOf } from '../../time/wall-clock'
import { sourceOfBytes } from '../byte-source'
import { scoringOfRecording } from '../scoring/edf-annotations'
import { openEdf } from './reader'
import { writeEdf } from './writer'

const FLOW = { label: 'Flow', samples: 2 }

const open = (bytes) => openEdf(sourceOfBytes(bytes))
const made = (edf) => open(edfBytes({ signals: [FLOW], ...edf }))
const valuesOf = (signal) => [...signal.read(0, signal.sampleCount)]

describe('samples', () => {
  test('channels of mixed rates each keep their own', () => {
    const signals = [
      { label: 'Fast', samples: 5 },
      { label: 'Slow', samples: 1, at: (i) => -i - 1 },
    ]
    const edf = made({ signals, seconds: 2 })
    expect(edf).toMatchObject({ format: 'edf', duration: 6, gaps: [], warnings: [] })
    expect(edf.signals.map(({ rateHz }) => rateHz)).toEqual([2.5, 0.5])
    expect([...edf.signals[0].read(4, 11)]).toEqual([4, 5, 6, 7, 8, 9, 10])
    expect(valuesOf(edf.signals[1])).toEqual([-1, -2, -3])
  })

  test('a BDF has 24 bits', () => {
    const values = [-8388608, 8388607, -1]
    const edf = made({ bdf: true, signals: [{ ...FLOW, samples: 1, at: (i) => values[i] }] })
    expect(edf.format).toBe('bdf')
    expect(edf.signals[0].firstValues(3)).toEqual(values)
  })

  test('a range may run downwards, and have decimal commas', () => {
    const ranges = { min: '2,5', max: '-2,5', digitalMin: 0, digitalMax: 10 }
    expect(made({ signals: [{ ...FLOW, ...ranges }] }).signals[0].firstValues(3)).toEqual([
      2.5, 2, 1.5,
    ])
  })

  test('only the stretch that is asked for is read', () => {
    const source = sourceOfBytes(
      edfBytes({ signals: [FLOW, { label: 'EEG', samples: 50 }], records: 100 }),
    )
    let bytesRead = 0
    const read = (offset, length) => ((bytesRead += length), source.read(offset, length))
    expect([...openEdf({ ...source, read }).signals[0].read(101, 104)]).toEqual([101, 102, 103])
    // The header, the three samples, and the other channel's record that lies among them.
    expect(bytesRead).toBe(3 * 256 + 3 * 2 + 50 * 2)
  })

  test('blanked channels are raw or left out, and the others are unharmed', () => {
    const blank = {
      label: '',
      samples: 1,
      unit: 'uV',
      min: '',
      max: '',
      digitalMin: 0,
      digitalMax: 0,
    }
    const edf = made({ signals: [blank, { label: 'Gone', samples: 0 }, FLOW] })
    expect(edf.signals.map((signal) => [signal.label, signal.unit, valuesOf(signal)])).toEqual([
      ['', '', [0, 1, 2]],
      ['Flow', '', [0, 1, 2, 3, 4, 5]],
    ])
    expect(edf.warnings.join()).toMatch(/no usable rate for "Gone".*no range for ""/)
  })
})

describe('time', () => {
  test('the first record gives the fraction of the start, from which annotations count', () => {
    const edf = made({ reserved: 'EDF+C', lists: ['+0.25||\0+1.75~2|Apnea|', '+1.25||'] })
    expect(formatWallClock(wallClockOf(edf.start))).toBe('2024-05-30T22:41:07.250')
    expect(edf).toMatchObject({ format: 'edf+', duration: 2, gaps: [], warnings: [] })
    expect(edf.annotations).toEqual([{ onset: 1.5, duration: 2, text: 'Apnea' }])
  })

  test.each([false, true])('a gap is marked, and holds no values (BDF: %s)', (bdf) => {
    const edf = made({ bdf, lists: ['+0||', '+2.5||', '+3.5||'] })
    expect(edf.gaps).toEqual([{ start: 1, end: 2.5 }])
    expect(valuesOf(edf.signals[0])).toEqual([0, 1, NaN, NaN, NaN, 2, 3, 4, 5])
  })

  test('one damaged time stamp or annotation does not cost the night', () => {
    const edf = made({
      lists: ['+0||', '+9001||\0+99999999|Far|', '+2||\0x|y|', '+3||\0+3|Arousal|'],
    })
    expect(edf).toMatchObject({ duration: 4, gaps: [] })
    expect(scoringOfRecording(edf, {}).events.map(({ type }) => type)).toEqual(['arousal'])
    expect(edf.warnings.join()).toMatch(/2 damaged annotations.*out of order in 1 record/)
  })

  test.each([
    [{ date: '24.04.89' }, '1989-04-24 22:41:07', ''],
    [{ date: '30.05.yy', recording: 'Startdate 30-MAY-2091 X' }, '2091-05-30 22:41:07', ''],
    [{ date: '01.01.85', recording: 'Startdate X' }, '22:41:07', ''],
    [{ date: '05.30.24' }, '22:41:07', 'The header has no valid date.'],
    [{ time: '26.00.99' }, null, 'The header has no valid start time.'],
  ])('the start of %j is %s', (header, start, warning) => {
    const edf = made(header)
    expect([edf.start && formatStart(edf.start), edf.warnings.join()]).toEqual([start, warning])
  })
})

describe('a file that disagrees with its header', () => {
  const whole = edfBytes({ signals: [FLOW] })
  const padded = edfBytes({ signals: [FLOW], headerBytes: 513 })

  test.each([
    ['a record count of -1', edfBytes({ signals: [FLOW], count: -1 }), 3, /gives no length/],
    ['a cut within a record', whole.subarray(0, -3), 2, /shorter.*2 of 3/],
    ['further records', edfBytes({ signals: [FLOW], count: 2 }), 2, /longer.*2 of 3/],
    ['a stray byte', Buffer.concat([whole, Buffer.from('\n')]), 3, /longer.*1 byte/],
    [
      'a wrong header length',
      edfBytes({ signals: [FLOW], headerBytes: 256 }),
      3,
      /header’s length/,
    ],
    [
      'a padded header',
      Buffer.concat([padded.subarray(0, 512), padded.subarray(511)]),
      3,
      /header’s length/,
    ],
  ])('with %s gives what it holds, and a warning', (_, bytes, seconds, warning) => {
    const edf = open(bytes)
    expect(valuesOf(edf.signals[0])).toEqual([0, 1, 2, 3, 4, 5].slice(0, 2 * seconds))
    expect(edf.warnings).toEqual([expect.stringMatching(warning)])
  })

  test.each([
    [whole.subarray(0, 300), /ends inside its EDF header/],
    [whole.subarray(0, 512), /no data/],
    [edfBytes({ signals: [FLOW], seconds: 'x' }), /length of a record reads "x"/],
    [edfBytes({ signals: [FLOW], seconds: 9999999 }), /over a month/],
  ])('is refused where nothing can be read (%#)', (bytes, message) => {
    expect(() => open(bytes)).toThrow(message)
  })
})

test.each(['utf8', 'latin1'])('text may be %s', (encoding) => {
  const encoded = (text) => Buffer.from(text, encoding)
  const signals = [{ ...FLOW, label: encoded('Débit nasal'), unit: encoded('µV') }]
  const edf = made({ signals, lists: [encoded('+0||\0+0~10|Hypopnée|')] })
  expect(edf.signals[0]).toMatchObject({ label: 'Débit nasal', unit: 'µV', role: 'flow' })
  expect(edf.annotations[0].text).toBe('Hypopnée')
})

test('a label that is cut within a character loses only that', () => {
  expect(made({ signals: [{ ...FLOW, label: 'Göğüs kemeriğ' }] }).signals[0].label).toBe(
    'Göğüs kemeri',
  )
})

test('what is written is read back', () => {
  const annotation = fc.record({
    onset: fc.integer({ min: -16_000, max: 1e9 }).map((sample) => sample / 16_000),
    duration: fc.nat(1e6).map((samples) => samples / 16_000),
    text: fc
      .string({ unit: 'grapheme', minLength: 1 })
      .map((text) => `a${text.replaceAll('\uFFFD', '')}`),
  })
  const nights = fc.record({
    clock: fc.integer({ min: 1e9, max: 2e9 }),
    fraction: fc.constantFrom(0, 0.25, 0.394531),
    seconds: fc.integer({ min: 1, max: 5 }),
    rates: fc.array(fc.integer({ min: 1, max: 30 }), { maxLength: 3 }),
    annotations: fc.uniqueArray(annotation, { selector: ({ onset }) => onset }),
  })
  const valueAt = (second, i) => Math.sin(7 * second + i)
  fc.assert(
    fc.property(nights, ({ clock, fraction, seconds, rates, annotations }) => {
      const signals = rates.map((rateHz) => ({
        ...{ label: 'Flow', unit: 'V', rateHz, min: -1, max: 1 },
        second: (index) => Array.from({ length: rateHz }, (_, i) => valueAt(index, i)),
      }))
      const start = startClockAt(clock + fraction)
      const edf = open(
        Buffer.concat([...writeEdf({ equipment: 'Test', start, seconds, signals, annotations })]),
      )
      expect(edf).toMatchObject({ duration: seconds, gaps: [], warnings: [] })
      expect(wallClockOf(edf.start)).toBeCloseTo(clock + fraction, 5)
      expect(edf.annotations).toEqual(
        annotations
          .toSorted((a, b) => a.onset - b.onset)
          .map((written) => ({ ...written, onset: expect.closeTo(written.onset, 6) })),
      )
      expect(edf.signals.map(valuesOf)).toEqual(
        rates.map((rate) =>
          Array.from({ length: rate * seconds }, (_, i) =>
            expect.closeTo(valueAt(Math.floor(i / rate), i % rate), 4),
          ),
        ),
      )
    }),
  )
})

test.each([false, true])('a damaged file gives a result or a clear error (BDF: %s)', (bdf) => {
  const lists = ['+0.5||\0+1~10|Hypopnea|', '+1.5||', '+7||\0+7~30|Sleep stage 2|']
  const check = (bytes) => {
    let edf
    try {
      edf = open(bytes)
      scoringOfRecording(edf, {})
    } catch (error) {
      if (!(error instanceof FormatError)) throw error
      expect(error.message).toMatch(/^[a-z][^]*\.$/)
      return
    }
    expect(edf.gaps.every(({ start, end }) => start < end && end < edf.duration)).toBe(true)
    expect(() => edf.start && formatStart(edf.start)).not.toThrow()
    for (const signal of edf.signals) {
      expect(signal.firstValues(1).every(Number.isFinite)).toBe(true)
      expect(signal.read(signal.sampleCount - 1, signal.sampleCount)[0]).not.toBeNaN()
    }
  }
  forDamaged(edfBytes({ bdf, signals: [FLOW, { label: 'Snore', samples: 9 }], lists }), check, 1500)
})
