import fc from 'fast-check'
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync } from 'node:fs'
import { createInterface } from 'node:readline'
import { expect, test } from 'vitest'
import { NIGHT, contentsOf, deskAt, scratchLibraries, withNight } from '../../../test/libraries'
import { DETECTED, RATERS, manyOf, moves, stateOf } from '../../../test/raters'
import { Ledger } from '../../core/labels/ledger'
import { changePatient, listRaters, listStudies, openStudy } from '../studies/studies'
import { openStudyAs, removeStudy, saveEdits } from '../studies/studies'
import { editSchema } from './schemas'

const { open } = scratchLibraries()

test('work that is saved edit by edit is undone to the start and redone, across restarts', () => {
  let library = open()
  const turns = manyOf(fc.tuple(fc.constantFrom(...RATERS), moves()), 15)
  const property = fc.property(turns, fc.nat(30), (script, restartAt) => {
    let desk = deskAt(withNight(library))
    const start = stateOf(desk.ledger)
    const saved = (edit) => {
      if (!edit) return false
      saveEdits(library, NIGHT, [editSchema.parse(edit)])
      if (desk.edits.length % 7 !== restartAt % 7) return true
      const before = desk
      library.close()
      library = open(library.folder)
      desk = deskAt(library)
      expect(desk.edits).toEqual(before.edits)
      expect(stateOf(desk.ledger)).toEqual(stateOf(before.ledger))
      return true
    }
    try {
      for (const [rater, move] of script) saved(desk.play(rater, move))
      const end = stateOf(desk.ledger)
      const undone = []
      for (const rater of RATERS) while (saved(desk.undo(rater))) undone.push(rater)
      expect(stateOf(deskAt(library).ledger)).toEqual(start)
      for (const rater of undone) saved(desk.redo(rater))
      expect(stateOf(deskAt(library).ledger)).toEqual(end)
    } finally {
      removeStudy(library, NIGHT)
    }
  })
  fc.assert(property, { numRuns: 15 })
})

function labelled() {
  const library = withNight(open())
  const desk = deskAt(library)
  desk.label('Ada', 1, 'snore')
  desk.label('Ada', 4, 'snore')
  desk.delete('Bo', 4)
  saveEdits(library, NIGHT, desk.edits)
  return { library, desk }
}

test('saving edits again changes nothing, and the list of studies follows each new one', () => {
  const { library, desk } = labelled()
  expect(listStudies(library)).toMatchObject([{ episodes: 4, labelled: 1 }])
  const before = contentsOf(library)
  saveEdits(library, NIGHT, desk.edits)
  expect(contentsOf(library)).toEqual(before)
  desk.undo('Bo')
  saveEdits(library, NIGHT, desk.edits)
  expect(openStudy(library, NIGHT).edits).toEqual(desk.edits)
  expect(listStudies(library)).toMatchObject([{ episodes: 5, labelled: 2 }])
})

test.each([
  ['edits', "rater = 'Eve'"],
  ['labels', "class = 'other'"],
  ['bounds', "episode_id = 'e1'"],
])('%s cannot be changed or deleted, and go only with their night', (table, assignment) => {
  const { library } = labelled()
  expect(() => library.db.exec(`UPDATE ${table} SET ${assignment}`)).toThrow('append-only')
  expect(() => library.db.exec(`DELETE FROM ${table}`)).toThrow('append-only')
  removeStudy(library, NIGHT)
  expect(library.db.prepare(`SELECT * FROM ${table}`).all()).toEqual([])
  expect(existsSync(library.studyFolder(NIGHT))).toBe(false)
})

test('what users type stays text', () => {
  const library = withNight(open())
  const desk = deskAt(library)
  const texts = [
    "O'Neil'); DROP TABLE edits; --",
    '007',
    '1e3',
    'null',
    '{"a":1}',
    'İ\0\n😴',
    '__proto__',
  ]
  for (const text of texts) {
    saveEdits(library, NIGHT, [desk.label(text, 1, text, { note: text })])
    changePatient(library, NIGHT, text)
    expect(listStudies(library)[0].patient).toBe(text)
  }
  expect(openStudy(library, NIGHT).edits).toEqual(desk.edits)
  expect(listRaters(library).sort()).toEqual(texts.toSorted())
})

test('text too long for a bundle is refused, with all that was to be saved with it', () => {
  const { library, desk } = labelled()
  const before = contentsOf(library)
  const good = desk.label('Ada', 7, 'snore')
  const save = (edit) => () => saveEdits(library, NIGHT, [good, edit])
  expect(save(desk.note('Ada', 1, 'z'.repeat(2001)))).toThrow('longer than 2000')
  expect(save(desk.label('A'.repeat(101), 1, 'snore'))).toThrow('rater’s name')
  expect(() => changePatient(library, NIGHT, 'P'.repeat(101))).toThrow('patient’s name')
  expect(() => saveEdits(library, 'ffffffffffff', [good])).toThrow('no study')
  expect(contentsOf(library)).toEqual(before)
})

test.each(['labels', 'psg'])(
  'blind to %s, a rater gets no one else’s class or note',
  (blindness) => {
    const library = withNight(open())
    const desk = deskAt(library)
    desk.label('Ada', 1, 'snore', { note: 'mine' })
    desk.label('Bo', 1, 'hidden class', { note: 'hidden note' })
    desk.label('Bo', 7, 'hidden class', { note: 'hidden note' })
    desk.merge('Bo', 4, 7)
    desk.adjudicate('Bo', 1, 'hidden verdict')
    desk.adjudicate('Ada', 1, 'hidden verdict')
    desk.undo('Ada')
    desk.redo('Ada')
    saveEdits(library, NIGHT, desk.edits)

    expect(JSON.stringify(openStudyAs(library, NIGHT, 'Ada', 'none'))).toContain('hidden')
    const blind = openStudyAs(library, NIGHT, 'Ada', blindness)
    expect(JSON.stringify(blind)).not.toContain('hidden')
    const ledger = new Ledger(blind.episodes, blind.edits)
    expect(ledger.episodes).toEqual(desk.ledger.episodes)
    expect(ledger.verdict(DETECTED[0].id)).toMatchObject({ class: 'snore', note: 'mine' })
    expect(ledger.nextUndo('Ada').action).toBe('label')
  },
)

test('a process that is killed while it saves loses no edit that it acknowledged, and leaves none in part', async () => {
  const library = withNight(open())
  library.close()
  const acknowledged = []
  for (const count of [3, 120]) {
    const args = ['--import', 'tsx', 'test/fixtures/labelling-process.ts', library.folder, NIGHT]
    const child = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'inherit'] })
    const exit = once(child, 'exit')
    const goal = acknowledged.length + count
    for await (const id of createInterface(child.stdout))
      if (acknowledged.push(id) === goal) child.kill('SIGKILL')
    await exit
    expect(acknowledged.length).toBeGreaterThanOrEqual(goal)
  }
  const again = open(library.folder)
  const { edits } = openStudy(again, NIGHT)
  expect(edits.map(({ id }) => id)).toEqual(expect.arrayContaining(acknowledged))
  expect(edits.filter(({ labels }) => labels.length !== DETECTED.length)).toEqual([])
  expect(again.db.pragma('integrity_check', { simple: true })).toBe('ok')
})
