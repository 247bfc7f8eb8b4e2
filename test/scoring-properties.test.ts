import fc from 'fast-check'
import iconv from 'iconv-lite'
import { describe, expect, test } from 'vitest'
import { FormatError } from '../src/core/errors'
import { formatWallClock } from '../src/core/time/wall-clock'
import { clockAt, eventsOf, lines, read, stagesOf, startOf, WRITERS } from './scoring-files'

const KINDS = [
  { type: 'obstructive_apnea', name: 'Apnée obstructive', code: 'APNEA-O' },
  { type: 'central_apnea', name: 'Zentrale Apnoe', code: 'APNEA-C' },
  { type: 'mixed_apnea', name: 'Apnea mista', code: 'APNEA-M' },
  { type: 'hypopnea', name: 'Hypopnea', code: 'HYP-O' },
]

const nights = fc
  .record({
    day: fc.integer({ min: 0, max: 1500 }),
    seconds: fc.integer({ min: 18 * 3600, max: 26 * 3600 }),
    steps: fc.array(
      fc.tuple(
        fc.constantFrom(...KINDS),
        fc.integer({ min: 100, max: 900 }),
        fc.integer({ min: 40, max: 360 }),
      ),
      { minLength: 1, maxLength: 40 },
    ),
  })
  .map(({ day, seconds, steps }) => {
    let next = 0
    const events = steps.map(([kind, pause, quarters]) => {
      const start = next
      next += pause
      return { ...kind, start, seconds: quarters / 4 }
    })
    return { clock: clockAt('2022-01-01T00:00:00') + day * 86_400 + seconds, events }
  })

const NIGHT = {
  clock: clockAt('2024-12-31T23:58:10'),
  events: [...KINDS, ...KINDS].map((kind, i) => ({ ...kind, start: 100 * i, seconds: 10.5 + i })),
}

function expectNight(scoring, { clock, events }, { format, isDated }) {
  expect(scoring.format).toBe(format)
  expect(eventsOf(scoring)).toEqual(events.map((e) => [e.type, e.start, e.start + e.seconds]))
  expect(startOf(scoring)).toBe(isDated ? formatWallClock(clock) : null)
}

const faults = fc.array(
  fc.record({
    at: fc.nat(),
    cut: fc.oneof(fc.nat(3), fc.nat(200)),
    put: fc.oneof(
      fc.uint8Array({ maxLength: 3 }),
      fc
        .constantFrom(...'" \n \t ; , - : < > / [ &#x110000; 9999999999 1e999 __proto__'.split(' '))
        .map((text) => Buffer.from(text)),
    ),
  }),
  { minLength: 1, maxLength: 5 },
)

function expectResultOrClearError(whole) {
  fc.assert(
    fc.property(faults, (changes) => {
      let bytes = Buffer.from(whole)
      for (const { at, cut, put } of changes) {
        const from = at % (bytes.length + 1)
        bytes = Buffer.concat([bytes.subarray(0, from), put, bytes.subarray(from + cut)])
      }
      let scoring
      try {
        scoring = read(bytes) ?? { events: [], stages: [], duration: 0 }
      } catch (error) {
        if (!(error instanceof FormatError)) throw error
        expect(error.message).toMatch(/^[a-z][^]*\.$/)
        return
      }
      const { events, stages, duration } = scoring
      expect([...events, ...stages].every((e) => e.start <= e.end && e.end <= duration)).toBe(true)
      expect(stages.every(({ start }, i) => i === 0 || start >= stages[i - 1].end)).toBe(true)
      expect(() => startOf({ start: null, ...scoring })).not.toThrow()
    }),
    { numRuns: Number(process.env.MUTATIONS ?? 250) },
  )
}

const twelveHours = (text) =>
  text.replace(
    /(\d\d):(\d\d:\d\d(?:[.,]\d{3})?)/g,
    (_, h, rest) => `${h % 12 || 12}:${rest} ${h < 12 ? 'AM' : 'PM'}`,
  )

function withSeparator(text, separator, cell = (value) => value) {
  const own = ['\t', ';', ','].find((mark) => text.includes(mark))
  return text.replace(/^.+$/gm, (line) => line.split(own).map(cell).join(separator))
}

const ANY_TEXT = {
  'with a byte-order mark': (text) => `\uFEFF${text}`,
  'as UTF-16': (text) => iconv.encode(text, 'utf-16le', { addBOM: true }),
  'as UTF-16 with no mark': (text) => iconv.encode(text, 'utf-16be'),
  'in a Windows code page': (text) => iconv.encode(text, 'windows-1254'),
  'with old Mac line ends': (text) => text.replaceAll('\n', '\r'),
  'with empty rows': (text) => text.replaceAll('\n', '\r\n\r\n'),
  'in capitals': (text) =>
    text.replace(/<\?.*|[^<]+|</g, (s) => (s.startsWith('<?') ? s : s.toUpperCase())),
  'with a 12-hour clock': twelveHours,
}

const TABLES = {
  'with a title': (text) => `Night 3, second scorer\n\n${text}`,
  'with tabs': (text) => withSeparator(text, '\t'),
  'with decimal commas': (text) =>
    withSeparator(text, ';', (cell) => cell.replace(/^(\d+)\.(\d+)$/, '$1,$2')),
  'with every cell quoted': (text) => withSeparator(text, ',', (cell) => `"${cell}"`),
  'with empty cells at the ends': (text) => withSeparator(text, ';').replaceAll('\n', ';;\n'),
}

describe.each(WRITERS.map((w) => [`${w.format} ${w.variant ?? ''}`, w]))('%s', (_, writer) => {
  const file = writer.write(NIGHT)

  test('gives back what was written', () => {
    fc.assert(
      fc.property(nights, (night) => expectNight(read(writer.write(night)), night, writer)),
      { numRuns: 40 },
    )
  })

  test('gives a result or a clear error when damaged', () => expectResultOrClearError(file))

  if (typeof file !== 'string') return
  test.each(Object.entries({ ...ANY_TEXT, ...(writer.isTable && TABLES) }))(
    'is the same when saved again %s',
    (_, save) => expectNight(read(save(file)), NIGHT, writer),
  )
})

describe('ucddb-stage', () => {
  const STAGES = ['W', 'REM', 'N1', 'N2', 'N3', 'N3', 'unscored']

  test('gives back what was written', () => {
    fc.assert(
      fc.property(fc.array(fc.nat(6), { minLength: 2 }), (codes) => {
        expect(stagesOf(read(lines(codes)))).toEqual(
          codes.map((code, i) => [STAGES[code], 30 * i, 30 * i + 30]),
        )
      }),
    )
  })

  test('gives a result or a clear error when damaged', () =>
    expectResultOrClearError('0\n1\n2\n'.repeat(40)))
})
