// Raters at work, by script or at random.
import fc from 'fast-check'
import { randomUUID } from 'node:crypto'
import { NO_LABEL, change } from '../src/core/labels/edit'
import { Ledger, labelPart } from '../src/core/labels/ledger'
import { draw, merge, remove, resize, split } from '../src/core/labels/reshape'
import { toSample } from '../src/core/model/audio'

export const NIGHT_SECONDS = 20

export const detectedAt = (start, end) => ({
  id: `e${toSample(start)}`,
  start,
  end,
  character: 'snore',
  acousticClass: 'snore',
  features: { levelDb: -30 - start, snrDb: 20, centroidHz: 200, lowShare: 0.8, flutter: 0.3 },
})

/** At 1, 4, 7, 10 and 13 s, and 2 s long. */
export const DETECTED = [1, 4, 7, 10, 13].map((start) => detectedAt(start, start + 2))

/** One workstation's ledger, with what it has recorded. All desks share one clock. */
export class Desk {
  static nowMs = Date.UTC(2025, 0, 1)

  constructor(edits = [], detected = DETECTED) {
    this.detected = detected
    this.edits = [...edits]
    this.ledger = new Ledger(detected, edits)
  }

  at(time) {
    return this.ledger.episodes.find(({ start, end }) => start <= time && time < end)
  }

  do(rater, wanted, id = randomUUID()) {
    if (!wanted) return null
    const edit = this.ledger.record(wanted, { id, rater, nowMs: (Desk.nowMs += 1000) })
    this.edits.push(edit)
    return edit
  }

  labelling(rater, action, episodes, parts) {
    const adjudication = action === 'adjudicate'
    const labels = episodes.map(({ id }) => ({
      ...(adjudication ? NO_LABEL : labelPart(this.ledger.labelBy(id, rater))),
      ...parts,
      episodeId: id,
      adjudication,
    }))
    return change(action, { labels })
  }

  label(rater, time, name, parts = {}, action = 'label') {
    return this.do(rater, this.labelling(rater, action, [this.at(time)], { class: name, ...parts }))
  }

  adjudicate(rater, time, name) {
    return this.label(rater, time, name, {}, 'adjudicate')
  }

  note(rater, time, note) {
    return this.do(rater, this.labelling(rater, 'note', [this.at(time)], { note }))
  }

  draw(rater, start, end) {
    return this.do(rater, draw(this.ledger, randomUUID(), { start, end }, NIGHT_SECONDS))
  }

  resize(rater, time, start, end) {
    return this.do(rater, resize(this.ledger, this.at(time), { start, end }, NIGHT_SECONDS))
  }

  split(rater, time) {
    return this.do(rater, split(this.at(time), time, randomUUID()))
  }

  merge(rater, ...times) {
    const episodes = times.map((time) => this.at(time))
    return this.do(rater, merge(this.ledger, episodes, rater))
  }

  delete(rater, time) {
    return this.do(rater, remove([this.at(time)]))
  }

  undo(rater) {
    return this.do(rater, this.ledger.nextUndo(rater)?.inverse)
  }

  redo(rater) {
    return this.do(rater, this.ledger.nextRedo(rater)?.inverse)
  }

  /** Carries out one of `moves`, where the night allows it. */
  play(rater, { kind, pick, count, from, length, name, note, ids }) {
    const { ledger } = this
    const some = ledger.episodes.slice(pick % Math.max(1, ledger.episodes.length)).slice(0, count)
    const [one] = some
    if (!one && !['draw', 'undo', 'redo'].includes(kind)) return null
    // Shrinking and replay may give one id twice.
    const [editId, newId] = ids.map((id) => id.slice(0, 24) + String(Desk.nowMs).slice(-12))
    const labelling = (episodes, parts) => this.labelling(rater, kind, episodes, parts)
    const near = () => ({ start: one.start + from / 10 - 1, end: one.end + length - 2 })
    const changes = {
      label: () => labelling([one], { class: name, origin: 'rater', bulk: false }),
      accept: () => labelling([one], { class: name, origin: 'psg_rule', bulk: false }),
      bulk_accept: () => labelling(some, { class: name, origin: 'sound', bulk: true }),
      clear: () => labelling([one], { class: null }),
      unsure: () => labelling([one], { unsure: !ledger.labelBy(one.id, rater)?.unsure }),
      note: () => labelling([one], { note }),
      adjudicate: () => labelling([one], { class: name }),
      draw: () => draw(ledger, newId, { start: from, end: from + length }, NIGHT_SECONDS),
      resize: () => resize(ledger, one, near(), NIGHT_SECONDS),
      split: () => split(one, one.start + ((one.end - one.start) * from) / NIGHT_SECONDS, newId),
      merge: () => merge(ledger, some, rater),
      delete: () => remove(some.slice(0, 2)),
      undo: () => ledger.nextUndo(rater)?.inverse,
      redo: () => ledger.nextRedo(rater)?.inverse,
    }
    return this.do(rater, changes[kind](), editId)
  }
}

/** A desk that has the work of all these. */
export function together(...desks) {
  const edits = new Map(desks.flatMap((desk) => desk.edits.map((edit) => [edit.id, edit])))
  return new Desk([...edits.values()], desks[0].detected)
}

/** All that anyone can see of a night's episodes and labels. */
export const stateOf = (ledger) =>
  ledger.episodes.map((episode) => ({
    ...episode,
    labels: ledger.labelsOn(episode.id),
    verdict: ledger.verdict(episode.id),
  }))

export const FORWARD_KINDS =
  'label accept bulk_accept clear unsure note adjudicate draw resize split merge delete'.split(' ')

export const RATERS = ['Ada', 'Bo', 'Çelik']

export const moves = (kinds = [...FORWARD_KINDS, 'label', 'undo', 'undo', 'redo']) =>
  fc.record({
    kind: fc.constantFrom(...kinds),
    pick: fc.nat(11),
    count: fc.integer({ min: 1, max: 3 }),
    from: fc.nat(1999).map((value) => value / 100),
    length: fc.nat(400).map((value) => value / 100),
    name: fc.constantFrom('snore', 'post_apnea', 'other'),
    note: fc.string({ unit: 'grapheme', maxLength: 5 }),
    ids: fc.tuple(fc.uuid({ version: 4 }), fc.uuid({ version: 4 })),
  })

export const manyOf = (arbitrary, maxLength) => fc.array(arbitrary, { maxLength, size: 'max' })
