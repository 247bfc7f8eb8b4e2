import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { Desk } from '../../../test/raters'
import { agreementOf, formatKappa, isDisputed, ratedEpisodes } from './agreement'
import { cohenKappa, fleissKappa } from './kappa'

const { cases } = JSON.parse(
  readFileSync(new URL('../../../test/fixtures/kappa/references.json', import.meta.url), 'utf8'),
)

const everyKappa = ({ overall, byClass }) => [overall, ...byClass]

describe.each(cases)('$name', ({ ratings, fleiss, pairs }) => {
  const rated = [...ratings[0]].map((_, i) => ({
    episodeId: `e${i}`,
    opinions: ratings.map((classes, rater) => ({ rater: `R${rater}`, class: classes[i] })),
  }))
  const agreement = agreementOf(rated, [...'0123'])

  test("Cohen's kappa is scikit-learn's, and its interval that of statsmodels", () => {
    const found = agreement.pairs.flatMap(everyKappa)
    expect(found).toHaveLength(pairs.flatMap(everyKappa).length)
    pairs.flatMap(everyKappa).forEach((expected, i) => {
      for (const name of ['kappa', 'low', 'high'])
        expect(found[i][name]).toBeCloseTo(expected[name], 7)
    })
  })

  test("Fleiss's kappa is that of statsmodels, and its interval within 5% of a jackknife's", () => {
    everyKappa(fleiss).forEach(({ kappa, jackknifeError }, i) => {
      const found = everyKappa(agreement.fleiss)[i]
      expect(found.kappa).toBeCloseTo(kappa, 7)
      expect(Math.abs((found.kappa - found.low) / 1.96 / jackknifeError - 1)).toBeLessThan(0.05)
    })
  })
})

test("Fleiss's kappa weighs each episode alike, however many raters it had", () => {
  // Agreement is (1 + 1/3 + 1) / 3, and the classes' shares are 5/9 and 4/9.
  const votes = [
    [2, 0],
    [2, 1],
    [0, 4],
  ]
  expect(fleissKappa(votes).kappa).toBeCloseTo((7 / 9 - 41 / 81) / (1 - 41 / 81), 12)
})

test('kappa is a dash where only one class was used, and never minus zero', () => {
  expect(formatKappa(cohenKappa([[9]]))).toBe('–')
  expect(formatKappa(fleissKappa([[2], [3]]))).toBe('–')
  expect(formatKappa({ kappa: -0.001, low: -0.2, high: 0.198 })).toBe('0.00 (-0.20 to 0.20)')
})

test('only classes that were heard count, as they were before adjudication', () => {
  const desk = new Desk()
  for (const time of [1, 4, 7, 10]) desk.label('Bo', time, 'snore', { blind: true })
  desk.label('Ada', 1, 'snore', { blind: true })
  desk.label('Ada', 4, 'cough')
  desk.label('Ada', 7, 'snore', { bulk: true })
  desk.adjudicate('Çelik', 4, 'snore')
  desk.adjudicate('Çelik', 10, 'snore')
  const [first, second] = [desk.at(1).id, desk.at(4).id]

  const rated = ratedEpisodes(desk.ledger, false)
  expect(rated.map(({ opinions }) => isDisputed(opinions))).toEqual([false, true])
  const { raters, classes, pairs } = agreementOf(rated, ['other', 'snore'])
  expect([raters, classes]).toEqual([
    ['Ada', 'Bo'],
    ['snore', 'cough'],
  ])
  expect(pairs[0].cells).toEqual([
    [[first], []],
    [[second], []],
  ])
  expect(ratedEpisodes(desk.ledger, true)).toMatchObject([{ episodeId: first }])
  expect(agreementOf([], [])).toBeNull()
})
