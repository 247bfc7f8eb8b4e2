import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { balanced, drawLots } from './balance'
import { choose } from './choose'
import { countsOf } from './counts'
import { DEFAULT_QUERY } from './query'
import { splitPatients } from './splits'

const vote = (rater, name, marks = {}) => ({
  rater,
  class: name,
  unsure: false,
  bulk: false,
  blind: false,
  ...marks,
})
const [ADA, BO, CY] = ['Ada', 'Bo', 'Cy'].map((rater) => (name, marks) => vote(rater, name, marks))
const [UNSURE, BULK, BLIND] = [{ unsure: true }, { bulk: true }, { blind: true }]
const AGREED = { agreement: 'agreed' }
const ALL_ORIGINS = { origins: ['heard', 'bulk', 'proposal'] }

test.each([
  ['the latest label', [ADA('a'), BO('b')], null, {}, 'b heard Bo'],
  ['a heard label before a later bulk one', [ADA('a'), BO('b', BULK)], null, {}, 'a heard Ada'],
  ['the adjudication', [ADA('a'), BO('b')], CY('a'), {}, 'a adjudicated Cy Ada'],
  ['a chosen rater’s own label', [ADA('a'), BO('b')], CY('b'), { raters: ['Ada'] }, 'a heard Ada'],
  ['the blind label', [ADA('a', BLIND), BO('b')], CY('b'), { blindOnly: true }, 'a heard Ada'],
  ['no bulk label unless asked', [ADA('a', BULK)], null, { origins: ['heard', 'proposal'] }, null],
  ['no proposal unless asked', [], null, {}, null],
  ['a proposal when asked', [], null, ALL_ORIGINS, 'p proposal'],
  ['no proposal against a label', [BO('b')], null, { ...ALL_ORIGINS, raters: ['Ada'] }, null],
  [
    'no older label for an unsure one',
    [ADA('a'), BO('b', UNSURE)],
    null,
    { withoutUnsure: true },
    null,
  ],
  ['no older label for another class', [ADA('a'), BO('b')], null, { classes: ['a'] }, null],
  ['two who agree', [ADA('a'), BO('a'), CY('b')], null, AGREED, 'a heard Bo Ada'],
  ['no tie', [ADA('a'), BO('a'), CY('b'), vote('Di', 'b')], null, AGREED, null],
  ['no agreement in bulk', [ADA('a'), BO('a', BULK)], null, AGREED, null],
  [
    'no unsure agreement',
    [ADA('a', UNSURE), BO('a')],
    null,
    { ...AGREED, withoutUnsure: true },
    null,
  ],
  ['no agreement that was overruled', [ADA('a'), BO('a')], CY('b'), AGREED, null],
  ['only adjudications', [ADA('a'), BO('a')], null, { agreement: 'adjudicated' }, null],
])('a query takes %s', (_, opinions, adjudication, query, expected) => {
  const choice = choose({ opinions, adjudication, proposal: 'p' }, { ...DEFAULT_QUERY, ...query })
  const told = choice && [choice.class, choice.basis, ...choice.votes.map(({ rater }) => rater)]
  expect(told?.join(' ') ?? null).toBe(expected)
})

describe('balancing', () => {
  const table = (cells) =>
    countsOf(
      cells.flatMap((row, i) =>
        row.map((count, k) => ({ patient: `P${i}`, class: `c${k}`, count })),
      ),
    )
  const balance = (parts) => ({ ...DEFAULT_QUERY.balance, ...parts })

  test('takes a large class evenly from its patients', () => {
    const found = table([
      [100, 9],
      [2, 3],
      [50, 0],
    ])
    expect(balanced(found, balance({ evenClasses: true })).cells).toEqual([
      [5, 9],
      [2, 3],
      [5, 0],
    ])
    expect(balanced(found, balance({ maxPerPatient: 4 })).cells).toEqual([
      [4, 4],
      [2, 3],
      [4, 0],
    ])
  })

  test('meets each limit exactly, and takes no more than there is', () => {
    const cells = fc.array(fc.tuple(fc.nat(30), fc.nat(30)), { minLength: 1, maxLength: 6 })
    fc.assert(
      fc.property(cells, fc.integer({ min: 1, max: 60 }), fc.nat(), (rows, maxPerClass, seed) => {
        const found = table(rows)
        const kept = balanced(found, balance({ maxPerClass, seed }))
        expect(kept.byClass).toEqual(found.byClass.map((count) => Math.min(count, maxPerClass)))
        kept.cells.forEach((row, i) =>
          row.forEach((count, k) => expect(count).toBeLessThanOrEqual(found.cells[i][k])),
        )
      }),
    )
  })

  test('draws by the seed, from all over, and much the same after an addition', () => {
    const items = Array.from({ length: 1000 }, (_, i) => i)
    const draw = (from, seed) => drawLots(from, 200, (i) => `e${i}`, seed)
    const shared = (a, b) => a.filter((i) => b.includes(i)).length
    const drawn = draw(items, 1)
    expect(shared(drawn, items.slice(500))).toBeGreaterThan(75)
    expect(shared(drawn, items.slice(500))).toBeLessThan(125)
    expect(shared(drawn, draw(items, 2))).toBeLessThan(65)
    expect(shared(drawn, draw([-1, ...items], 1))).toBeGreaterThanOrEqual(199)
  })
})

test.each([
  [[5], ['1 train']],
  [
    [5, 9],
    ['2 test', '1 train'],
  ],
  [
    [9, 8, 7, 6, 5, 4],
    ['1 train', '2 train', '3 train', '4 validation', '5 test', '5 test'],
  ],
])('patients with %j episodes are split whole', (sizes, expected) => {
  expect(splitPatients(sizes).map(({ fold, split }) => `${fold} ${split}`)).toEqual(expected)
})
