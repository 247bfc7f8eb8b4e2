import fc from 'fast-check'
import { expect, test } from 'vitest'
import { DETECTED, Desk, FORWARD_KINDS, RATERS } from '../../../test/raters'
import { manyOf, moves, stateOf, together } from '../../../test/raters'
import { toSampleRange } from '../model/audio'
import { Ledger, labelPart } from './ledger'

const turns = (kinds) =>
  manyOf(fc.tuple(fc.constantFrom(...RATERS), moves(kinds), fc.boolean()), 20)

test('undo goes back through every state to the start, and redo forward, across restarts', () => {
  const played = new Set()
  const property = fc.property(turns(FORWARD_KINDS), (script) => {
    let desk = new Desk()
    const done = []
    for (const [rater, move, restarts] of script) {
      const before = stateOf(desk.ledger)
      if (!desk.play(rater, move)) continue
      done.push({ rater, kind: move.kind, restarts, before, after: stateOf(desk.ledger) })
      played.add(move.kind)
    }
    for (const { rater, kind, restarts, before } of done.toReversed()) {
      if (restarts) desk = new Desk(desk.edits)
      expect(desk.ledger.nextUndo(rater).action).toBe(kind)
      desk.undo(rater)
      expect(stateOf(desk.ledger)).toEqual(before)
    }
    for (const rater of RATERS) expect(desk.ledger.nextUndo(rater)).toBeUndefined()
    for (const { rater, restarts, after } of done) {
      if (!restarts) desk = new Desk(desk.edits)
      desk.redo(rater)
      expect(stateOf(desk.ledger)).toEqual(after)
    }
    for (const rater of RATERS) expect(desk.ledger.nextRedo(rater)).toBeUndefined()
  })
  fc.assert(property)
  expect([...played].sort()).toEqual(FORWARD_KINDS.toSorted())
})

test('a ledger made again from its edits, in any order, is the one that recorded them', () => {
  const property = fc.property(turns(), (script) => {
    const desk = new Desk()
    for (const [rater, move] of script) desk.play(rater, move)
    const again = new Ledger(DETECTED, desk.edits.toReversed())
    expect(stateOf(again)).toEqual(stateOf(desk.ledger))
    for (const rater of RATERS) {
      expect(again.nextUndo(rater)?.inverse).toEqual(desk.ledger.nextUndo(rater)?.inverse)
      expect(again.nextRedo(rater)?.inverse).toEqual(desk.ledger.nextRedo(rater)?.inverse)
    }
  })
  fc.assert(property)
})

test('raters may undo all of their work in any order', () => {
  const order = fc.shuffledSubarray(RATERS, { minLength: RATERS.length })
  const property = fc.property(turns(), order, (script, raters) => {
    const desk = new Desk()
    for (const [rater, move] of script) desk.play(rater, move)
    for (const rater of raters) while (desk.undo(rater));
    expect(stateOf(desk.ledger)).toEqual(stateOf(new Desk().ledger))
  })
  fc.assert(property)
})

test('an undo records the values that it brings back', () => {
  const desk = new Desk()
  const first = desk.label('Ada', 1, 'snore', { note: 'loud' })
  desk.label('Ada', 1, 'other')
  expect(desk.undo('Ada').labels).toEqual(first.labels)
  expect(labelPart(desk.undo('Ada').labels[0])).toEqual(labelPart())
  expect(desk.redo('Ada').labels).toEqual(first.labels)
  desk.delete('Ada', 4)
  expect(desk.undo('Ada').bounds[0].bounds).toEqual(toSampleRange(DETECTED[1]))
  expect(desk.ledger.history(DETECTED[1].id).map(({ action }) => action)).toEqual([
    'delete',
    'undo',
  ])
})

test('a new edit ends its own rater’s redo, and no one else’s', () => {
  const desk = new Desk()
  for (const rater of ['Ada', 'Bo']) {
    desk.label(rater, 1, 'snore')
    desk.undo(rater)
  }
  desk.label('Ada', 4, 'snore')
  expect(desk.ledger.nextRedo('Ada')).toBeUndefined()
  expect(desk.ledger.nextRedo('Bo').action).toBe('label')
})

test('an undo leaves what another rater did since', () => {
  const desk = new Desk()
  desk.resize('Ada', 1, 1, 2)
  desk.resize('Bo', 1, 0.5, 2.5)
  desk.adjudicate('Ada', 4, 'snore')
  desk.adjudicate('Bo', 4, 'other')
  while (desk.undo('Ada'));
  expect(desk.at(1)).toMatchObject({ start: 0.5, end: 2.5 })
  expect(desk.ledger.verdict(desk.at(4).id)).toMatchObject({ class: 'other', rater: 'Bo' })
})

test('an undone adjudication brings the one before back, under its own rater’s name', () => {
  const desk = new Desk()
  const { atMs } = desk.adjudicate('Ada', 1, 'snore')
  desk.adjudicate('Bo', 1, 'other')
  desk.undo('Bo')
  expect(desk.ledger.verdict(desk.at(1).id)).toMatchObject({ class: 'snore', rater: 'Ada', atMs })
})

test('one step undone on two workstations is undone once', () => {
  const here = new Desk()
  here.label('Ada', 1, 'snore')
  here.label('Ada', 4, 'snore')
  const there = new Desk(here.edits)
  for (const desk of [here, there]) desk.undo('Ada')
  const both = together(here, there)
  const classes = () => [1, 4].map((time) => both.ledger.verdict(both.at(time).id)?.class)
  expect(classes()).toEqual(['snore', undefined])
  both.redo('Ada')
  expect(classes()).toEqual(['snore', 'snore'])
  expect(both.redo('Ada')).toBeNull()
})

test('the verdict is the adjudication, else the latest class that was heard, else the latest', () => {
  const desk = new Desk()
  const verdict = () => desk.ledger.verdict(desk.at(1).id).class
  desk.label('Çelik', 1, 'breath', { bulk: true })
  expect(verdict()).toBe('breath')
  desk.label('Ada', 1, 'snore')
  desk.label('Bo', 1, 'other')
  desk.label('Çelik', 1, 'hypopnea', { bulk: true })
  desk.note('Ada', 1, 'A note is no new opinion.')
  expect(verdict()).toBe('other')
  desk.adjudicate('Ada', 1, 'post_apnea')
  desk.label('Bo', 1, 'recovery')
  expect(verdict()).toBe('post_apnea')
  const opinions = desk.ledger.opinions(desk.at(1).id)
  expect(opinions.map((opinion) => opinion.class)).toEqual(['snore', 'hypopnea', 'recovery'])
})

test('a clock that is set back does not reorder edits', () => {
  const desk = new Desk()
  desk.label('Ada', 1, 'snore')
  Desk.nowMs -= 3_600_000
  desk.label('Ada', 1, 'other')
  expect(new Desk(desk.edits).ledger.verdict(desk.at(1).id).class).toBe('other')
})

test('labelling leaves the list of episodes the same array', () => {
  const desk = new Desk()
  const { episodes } = desk.ledger
  desk.label('Ada', 1, 'snore')
  desk.undo('Ada')
  expect(desk.ledger.episodes).toBe(episodes)
})
