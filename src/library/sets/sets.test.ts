import { readdirSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test, vi } from 'vitest'
import {
  addNight,
  cancelledAt,
  freeze,
  nightId,
  queryWith,
  soundOfNight,
} from '../../../test/labelled-nights'
import { scratchLibraries } from '../../../test/libraries'
import { toSamples } from '../clips/decode-clips'
import { UNWATCHED } from '../job'
import { removeStudy, saveEdits } from '../studies/studies'
import { clearAbandonedSets } from './abandoned-sets'
import { countSet, countSetAnew, setChoices } from './count-set'
import { setsFolder } from './set-files'
import { compareSets, findSet, listSets, readMemberSound, readSet, removeSet } from './sets'

const { folder, open } = scratchLibraries()

function twoNights() {
  const library = open()
  return { library, desks: [1, 2].map((number) => addNight(library, number)) }
}

const filesOf = (library, ending = '') =>
  readdirSync(setsFolder(library)).filter((name) => name.endsWith(ending))

test('the counts follow each edit, and are what a freeze then holds', async () => {
  const { library, desks } = twoNights()
  addNight(library, 3, { patient: 'Pseudonym 1', rater: null })
  expect(countSet(library, queryWith()).found.cells).toEqual([
    [12, 6],
    [12, 6],
  ])
  desks[0].label('Bo', 1, 'other', { blind: true })
  desks[0].label('Bo', 2, 'snore')
  desks[1].label('Dr Ada', 4, 'snore', { unsure: true })
  desks.forEach((desk) => desk.save())
  expect(setChoices(library)).toMatchObject({
    patients: ['Pseudonym 1', 'Pseudonym 2'],
    raters: ['Bo', 'Dr Ada'],
  })

  for (const [query, cells] of [
    [
      {},
      [
        [11, 7],
        [12, 6],
      ],
    ],
    [{ patients: ['Pseudonym 2'], withoutUnsure: true }, [[11, 6]]],
    [{ studies: [nightId(1)], classes: ['other'], raters: ['Dr Ada'] }, [[6]]],
    [{ agreement: 'agreed' }, [[1]]],
    [{ blindOnly: true }, [[1]]],
    [
      { minSnrDb: 17 },
      [
        [1, 1],
        [1, 1],
      ],
    ],
    [
      { origins: ['heard', 'proposal'] },
      [
        [29, 7],
        [12, 6],
      ],
    ],
    [
      { balance: { evenClasses: true, maxPerPatient: 5 } },
      [
        [5, 5],
        [5, 5],
      ],
    ],
  ]) {
    expect(countSet(library, queryWith(query)).kept.cells, JSON.stringify(query)).toEqual(cells)
    expect((await freeze(library, query)).counts.cells).toEqual(cells)
  }
  await expect(freeze(library, { agreement: 'adjudicated' })).rejects.toThrow('No episode fits')
})

test('counting does not wait for a writer, and keeps nothing that the writer makes stale', () => {
  const { library, desks } = twoNights()
  const other = open(library.folder)
  other.write(() => {
    saveEdits(other, nightId(1), [desks[0].label('Bo', 1, 'other')])
    expect(countSet(library, queryWith()).found.byClass).toEqual([24, 12])
  })
  expect(countSet(library, queryWith()).found.byClass).toEqual([23, 13])
})

test('a member leads back to the edits that gave its class, past a note and an undo', async () => {
  const {
    library,
    desks: [desk],
  } = twoNights()
  const second = desk.label('Bo', 1, 'snore')
  desk.note('Bo', 1, 'Loud')
  desk.label('Bo', 1, 'other')
  desk.undo('Bo')
  desk.save()
  expect(readSet(library, (await freeze(library)).id).members[0]).toMatchObject({
    place: { study: nightId(1), episodeId: 'e16000', startSample: 16000, endSample: 20000 },
    labels: [
      { rater: 'Bo', editId: second.id },
      { rater: 'Dr Ada', editId: desk.edits[0].id },
    ],
  })
})

test('the hash goes by content, whatever the names and the order of import', async () => {
  const { library, desks } = twoNights()
  const elsewhere = open()
  addNight(elsewhere, 2, { patient: 'A', rater: 'Bo' })
  addNight(elsewhere, 1, { patient: 'Z', rater: 'Bo' })
  const drawn = (seed) => ({ balance: { maxPerClass: 7, seed } })
  const { hash } = await freeze(library, drawn(1))
  expect((await freeze(elsewhere, drawn(1), 'Another name')).hash).toBe(hash)

  const hashes = [hash, (await freeze(library, drawn(2))).hash, (await freeze(library)).hash]
  desks[0].label('Bo', 1, 'other')
  desks[0].save()
  hashes.push((await freeze(library)).hash)
  // No member, but a neighbour of two.
  desks[0].draw('Bo', 1.5, 1.8)
  desks[0].save()
  hashes.push((await freeze(library)).hash)
  const onePatient = open()
  for (const number of [1, 2]) addNight(onePatient, number, { patient: 'A' })
  hashes.push((await freeze(onePatient)).hash)
  expect(new Set(hashes).size).toBe(6)
})

test('a set outlasts edits and its nights, and its next version says what changed', async () => {
  const {
    library,
    desks: [desk],
  } = twoNights()
  const first = readSet(library, (await freeze(library)).id)
  desk.label('Bo', 1, 'other')
  desk.resize('Bo', 2, 2, 2.5)
  desk.delete('Dr Ada', 3)
  desk.draw('Bo', 19, 19.5)
  desk.label('Bo', 19, 'breath')
  desk.save()
  const second = await freeze(library)
  expect(second).toMatchObject({ name: 'Snores', version: 2 })
  expect([findSet(library, 'Snores').id, findSet(library, 'Snores@1').id]).toEqual([
    second.id,
    first.id,
  ])
  expect(compareSets(library, first.id, second.id)).toMatchObject({
    added: [{ class: 'breath' }],
    removed: [{ place: { episodeId: 'e48000' } }],
    relabelled: [{ before: { class: 'snore' }, after: { class: 'other' } }],
    reshaped: [{ before: { sampleCount: 4000 }, after: { sampleCount: 8000 } }],
    unchanged: 33,
  })

  removeStudy(library, nightId(2))
  expect(readSet(library, first.id)).toEqual({ ...first, removedStudies: [nightId(2)] })
  expect(readMemberSound(library, first.id, 20)).toEqual(
    toSamples(soundOfNight(2).subarray(48000, 52000)),
  )
  expect(() => readMemberSound(library, first.id, 36)).toThrow('from 0 to 35')
})

test('versions share their sound, which goes with the last of them', async () => {
  const {
    library,
    desks: [desk],
  } = twoNights()
  const first = await freeze(library)
  desk.label('Bo', 1, 'other')
  desk.save()
  const second = await freeze(library)
  expect(filesOf(library, '.s16')).toHaveLength(2)
  removeSet(library, first.id)
  expect(readMemberSound(library, second.id, 0)).toHaveLength(4000)
  removeSet(library, second.id)
  expect(filesOf(library)).toEqual([])
  expect(library.db.prepare('SELECT * FROM set_members').all()).toEqual([])
})

test('damaged sound is refused, and freezing again mends it', async () => {
  const { library } = twoNights()
  const { id } = await freeze(library)
  for (const name of filesOf(library, '.s16'))
    writeFileSync(join(setsFolder(library), name), 'dust')
  expect(() => readMemberSound(library, id, 0)).toThrow('is damaged')
  await freeze(library)
  expect(readMemberSound(library, id, 0)).toHaveLength(4000)
})

test('a cancelled freeze, or one without a name, leaves nothing', async () => {
  const { library } = twoNights()
  await expect(freeze(library, {}, 'Snores', cancelledAt('Copying the episodes'))).rejects.toThrow(
    'Cancelled',
  )
  await expect(freeze(library, {}, ' ')).rejects.toThrow('A set’s name')
  expect(listSets(library)).toEqual([])
  expect(readdirSync(join(library.folder, 'scratch'))).toEqual([])
})

/** Freezes a row or two at a time, and calls `between` before each write but the first. */
async function freezeSlowly(library, between) {
  let nowMs = 0
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => (nowMs += 2))
  const report = (step, share) => step === 'Storing the set' && share > 0.8 && between()
  try {
    return await freeze(library, {}, 'Snores', { ...UNWATCHED, report })
  } finally {
    clock.mockRestore()
  }
}

const rowsOfSets = ({ db }) =>
  ['sets', 'set_parts', 'set_members'].map((table) =>
    db.prepare(`SELECT count(*) FROM ${table}`).pluck().get(),
  )

test('while a set is stored, labels are saved, and no one sees it or clears it away', async () => {
  const { library, desks } = twoNights()
  const app = open(library.folder)
  app.db.pragma('busy_timeout = 0')
  const stored = []
  const set = await freezeSlowly(library, () => {
    saveEdits(app, nightId(1), [desks[0].label('Bo', 1, 'other')])
    clearAbandonedSets(app)
    stored.push(rowsOfSets(app)[2])
    expect(listSets(app)).toEqual([])
    expect(() => readSet(app, app.db.prepare('SELECT id FROM sets').pluck().get())).toThrow(
      'no set',
    )
  })
  expect(new Set(stored).size).toBeGreaterThan(2)
  expect(readSet(app, set.id).members).toHaveLength(36)
})

test('a set whose maker died is unseen, and gives up its rows and its version', async () => {
  const { library } = twoNights()
  const copy = join(folder(), 'library.sqlite')
  await freezeSlowly(library, () => {
    rmSync(copy, { force: true })
    library.db.prepare('VACUUM INTO ?').run(copy)
  })
  const left = open(dirname(copy))
  expect(listSets(left)).toEqual([])
  addNight(left, 3)
  expect(await freeze(left, { studies: [nightId(3)] })).toMatchObject({ version: 1 })
  expect(rowsOfSets(left)).toEqual([1, 1, 18])
})

test('a set is given up if one of its nights goes while it is stored', async () => {
  const { library } = twoNights()
  const remove = vi.fn().mockImplementationOnce(() => removeStudy(library, nightId(2)))
  await expect(freezeSlowly(library, remove)).rejects.toThrow('was removed meanwhile')
  expect([rowsOfSets(library), filesOf(library)]).toEqual([[0, 0, 0], []])
})

test('counting many nights for the first time is left to a job', async () => {
  const { library } = twoNights()
  for (const number of [3, 4]) addNight(library, number)
  expect(countSet(library, queryWith())).toBeNull()
  const count = await countSetAnew(library, queryWith(), UNWATCHED)
  expect(countSet(library, queryWith())).toEqual(count)
})
