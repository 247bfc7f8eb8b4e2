import fc from 'fast-check'
import { expect, test } from 'vitest'
import { DETECTED, Desk, RATERS, detectedAt, manyOf, moves } from '../../../test/raters'
import { stateOf, together } from '../../../test/raters'
import { carryOver } from './carry-over'

const apart = () => [new Desk(), new Desk()]

/** `1–3 Ada:snore`, for each episode that begins before 7 s. */
const sketch = ({ ledger }) =>
  ledger.episodes
    .filter(({ start }) => start < 7)
    .map(({ id, start, end }) =>
      [`${start}–${end}`, ...ledger.opinions(id).map((one) => `${one.rater}:${one.class}`)].join(
        ' ',
      ),
    )

test.each(['before', 'after'])('a label made unseen %s a deletion keeps the episode', (when) => {
  const [ada, bo] = apart()
  if (when === 'before') bo.label('Bo', 1, 'snore')
  ada.delete('Ada', 1)
  if (when === 'after') bo.label('Bo', 1, 'snore')
  const both = together(ada, bo)
  expect(sketch(both)).toEqual(['1–3 Bo:snore', '4–6'])
  expect([...both.ledger.contested]).toEqual([DETECTED[0].id])

  expect(both.delete('Ada', 1).bounds[0].despite).toEqual(['Bo'])
  expect(sketch(both)).toEqual(['4–6'])
  both.undo('Ada')
  both.undo('Bo')
  expect(sketch(both)).toEqual(['4–6'])
})

test('an episode that both raters labelled and then deleted is gone', () => {
  const [ada, bo] = apart()
  ada.label('Ada', 1, 'other')
  bo.label('Bo', 1, 'other')
  ada.delete('Ada', 1)
  bo.delete('Bo', 1)
  expect(sketch(together(ada, bo))).toEqual(['4–6'])
})

test('a label on an episode that another rater merged away goes to the merged one', () => {
  const [ada, bo] = apart()
  ada.merge('Ada', 1, 4)
  ada.label('Ada', 1, 'snore')
  bo.label('Bo', 4, 'other')
  expect(sketch(together(ada, bo))).toEqual(['1–6 Ada:snore Bo:other'])
})

test('deleting one episode does not take along a labelled one that another rater merged with it', () => {
  const [ada, bo] = apart()
  ada.label('Ada', 4, 'snore')
  bo.merge('Bo', 1, 4)
  ada.delete('Ada', 1)
  expect(sketch(together(ada, bo))).toEqual(['4–6 Ada:snore'])
})

test('one sound drawn by two raters is one episode with both labels, and is deleted as one', () => {
  const [ada, bo] = apart()
  ada.draw('Ada', 3.1, 3.8)
  ada.label('Ada', 3.5, 'snore')
  bo.draw('Bo', 3.2, 3.9)
  bo.label('Bo', 3.5, 'breath')
  const both = together(ada, bo)
  expect(sketch(both)).toEqual(['1–3', '3.2–3.9 Ada:snore Bo:breath', '4–6'])
  both.delete('Bo', 3.5)
  expect(sketch(both)).toEqual(['1–3', '4–6'])
})

test('an episode split by two raters has two halves', () => {
  const [ada, bo] = apart()
  ada.split('Ada', 2)
  ada.label('Ada', 2.5, 'snore')
  bo.split('Bo', 2.1)
  bo.label('Bo', 2.5, 'other')
  expect(sketch(together(ada, bo))).toEqual(['1–2.1', '2.1–3 Ada:snore Bo:other', '4–6'])
})

test('where two episodes were widened into each other, the later border stands', () => {
  const [ada, bo] = apart()
  ada.resize('Ada', 1, 1, 3.8)
  bo.resize('Bo', 4, 3.5, 6)
  expect(sketch(together(ada, bo))).toEqual(['1–3.5', '3.5–6'])
})

test('an undone drawing stays for another rater’s label', () => {
  const desk = new Desk()
  desk.draw('Ada', 3.2, 3.8)
  desk.label('Bo', 3.5, 'snore')
  desk.undo('Ada')
  expect(sketch(desk)).toEqual(['1–3', '3.2–3.8 Bo:snore', '4–6'])
})

test('an undone deletion does not come back on top of what was drawn in its place', () => {
  const desk = new Desk()
  desk.label('Ada', 1, 'snore')
  desk.delete('Ada', 1)
  desk.draw('Bo', 1.2, 3.1)
  expect(sketch(desk)).toEqual(['1.2–3.1', '4–6'])
  desk.undo('Ada')
  expect(sketch(desk)).toEqual(['1.2–3.1 Ada:snore', '4–6'])
})

const isDisjoint = (episodes) =>
  episodes.every(({ start, end }, i) => end > start && start >= (episodes[i - 1]?.end ?? 0))

test('work done apart never overlaps, and each class that a rater left is still on an episode', () => {
  const property = fc.property(manyOf(fc.tuple(fc.nat(2), moves()), 40), (script) => {
    const desks = RATERS.map(() => new Desk())
    for (const [i, move] of script) desks[i].play(RATERS[i], move)
    const { ledger } = together(...desks)
    expect(isDisjoint(ledger.episodes)).toBe(true)
    desks.forEach((desk, i) => {
      const labelled = desk.ledger.episodes.filter(({ id }) => desk.ledger.opinions(id).length > 0)
      for (const { id } of labelled) {
        const heir = ledger.episodes.find((one) => [one.id, ...ledger.partsOf(one.id)].includes(id))
        expect(heir && ledger.labelBy(heir.id, RATERS[i])).toBeDefined()
      }
    })
  })
  fc.assert(property, { numRuns: 300 })
})

test('after any exchange of work, a deletion removes just its episode and can be undone', () => {
  const turn = fc.tuple(fc.nat(2), moves(), fc.nat(8))
  const property = fc.property(manyOf(turn, 30), (script) => {
    const desks = RATERS.map(() => new Desk())
    for (const [i, move, from] of script) {
      if (desks[from]) desks[i] = together(desks[i], desks[from])
      desks[i].play(RATERS[i], move)
      expect(isDisjoint(desks[i].ledger.episodes)).toBe(true)
    }
    const all = together(...desks)
    const before = stateOf(all.ledger)
    const { contested } = all.ledger
    for (const { id, start } of before) {
      all.delete('Ada', start)
      const after = stateOf(all.ledger)
      const others = before.filter((episode) => episode.id !== id)
      expect(after.map((episode) => episode.id)).toEqual(others.map((episode) => episode.id))
      // One that was cut short may take up the room.
      const isSettled = (episode) => !contested.has(episode.id)
      expect(after.filter(isSettled)).toEqual(others.filter(isSettled))
      all.undo('Ada')
    }
    expect(stateOf(all.ledger)).toEqual(before)
  })
  fc.assert(property)
})

test('edits go to the episodes found here, where another analysis drew them differently', () => {
  const theirs = new Desk(
    [],
    [detectedAt(1.1, 3), detectedAt(4, 6), detectedAt(17, 18), detectedAt(19, 20)],
  )
  for (const time of [2, 5, 17]) theirs.label('Bo', time, 'snore')
  const { edits, missing } = carryOver({ episodes: theirs.detected, edits: theirs.edits }, DETECTED)
  const ids = edits.map(({ labels }) => labels[0].episodeId)
  expect(ids).toEqual([DETECTED[0].id, DETECTED[1].id, theirs.at(17).id])
  expect(missing).toEqual([theirs.at(17)])
})

test('an episode from another analysis that lies inside one of these joins it', () => {
  const theirs = new Desk([], [detectedAt(2.5, 2.9)])
  theirs.label('Bo', 2.6, 'snore')
  const here = new Desk(theirs.edits, DETECTED.toSpliced(1, 0, ...theirs.detected))
  expect(sketch(here)).toEqual(['1–3 Bo:snore', '4–6'])
})
