import { expect, test } from 'vitest'
import { DETECTED, Desk, NIGHT_SECONDS } from '../../../test/raters'

test('a drawn episode stops at its neighbours and at the night’s end, and has no features', () => {
  const desk = new Desk()
  desk.draw('Ada', 2.5, 4.5)
  desk.draw('Ada', 18, NIGHT_SECONDS + 1)
  expect(desk.at(3.5)).toMatchObject({ start: 3, end: 4, features: null })
  expect(desk.at(19)).toMatchObject({ start: 18, end: NIGHT_SECONDS })
})

test('a change that would do nothing, or leave a sliver, is no edit', () => {
  const desk = new Desk()
  desk.resize('Ada', 1, 1, 4)
  expect(desk.resize('Ada', 1, 1, 5)).toBeNull()
  expect(desk.resize('Ada', 1, 1, 1.01)).toBeNull()
  expect(desk.draw('Ada', 7.5, 8)).toBeNull()
  expect(desk.split('Ada', 7.01)).toBeNull()
  expect(desk.merge('Ada', 7)).toBeNull()
})

test('a split leaves the label on the first half, and the features on both', () => {
  const desk = new Desk()
  desk.label('Ada', 4, 'snore')
  desk.split('Ada', 5)
  const halves = [desk.at(4), desk.at(5)]
  expect(halves.map(({ id }) => desk.ledger.verdict(id)?.class)).toEqual(['snore', undefined])
  for (const { features } of halves) expect(features).toEqual(DETECTED[1].features)
})

test('a merge keeps the rater’s notes, and every rater’s class', () => {
  const desk = new Desk()
  desk.note('Ada', 1, 'starts here')
  desk.label('Ada', 4, 'snore', { note: 'ends here' })
  desk.label('Bo', 4, 'other')
  desk.merge('Ada', 4, 1)
  const { id, start, end } = desk.at(3.5)
  expect([id, start, end]).toEqual([DETECTED[0].id, 1, 6])
  expect(desk.ledger.opinions(id)).toMatchObject([
    { rater: 'Bo', class: 'other', episodeId: id },
    { rater: 'Ada', class: 'snore', note: 'starts here\nends here' },
  ])
  desk.label('Bo', 1, null, {}, 'clear')
  expect(desk.ledger.opinions(id)).toMatchObject([{ rater: 'Ada' }])
})
