import {
  existsSync,
  mkdirSync,
  readFileSync,
  readdirSync,
  renameSync,
  statSync,
  writeFileSync,
} from 'node:fs'
import { join, relative } from 'node:path'
import { gunzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { stertor, stertorJson } from '../../../test/command-line'
import { addNight, cancelledAt, freeze, nightId, soundOfNight } from '../../../test/labelled-nights'
import { contentsOf, scratchLibraries } from '../../../test/libraries'
import { filesIn } from '../../../test/small-night'
import { defaultSettings } from '../../core/models/settings'
import { formatBytes } from '../../core/storage/bytes'
import { changeQueue } from '../archive/queue-file'
import { UNWATCHED } from '../job'
import { applyModel } from '../models/apply-model'
import { listModels } from '../models/models'
import { trainModel } from '../models/train-model'
import { measureSet } from '../sets/examples'
import { listSets, readMemberSound } from '../sets/sets'
import { writeStoredModel } from '../severity/model-file'
import { soundFile } from '../store/study-files'
import { changePatient, listStudies, openStudy } from '../studies/studies'
import { compactDatabase, isErasureUnfinished } from './compact'
import { erasePatient, tracePatient } from './erase-patient'
import { clearCaches, readUsage } from './usage'

const { open } = scratchLibraries()

const PATIENT = 'Zoë O’Marker'
const NOTE = 'She spoke of her sister'
const ID = nightId(7)
const ALONE = { withSets: false, withBackups: false }
const NOTHING = { sets: [], models: [], severityModel: false, backups: [], unreadableBackups: [] }

/** The patient's notes fill many pages, in among another's. */
function twoPatients() {
  const library = open()
  const desks = [addNight(library, 1), addNight(library, 7, { patient: PATIENT })]
  for (let i = 0; i < 40; i++) {
    desks[0].note('Bo', 1, `Another’s note ${i}`.repeat(i))
    desks[1].note('Bo', 1, NOTE.repeat(2 * i + 1))
    if (i % 10 === 9) desks.forEach((desk) => desk.save())
  }
  listStudies(library)
  return library
}

function backUp({ db, folder }, name) {
  mkdirSync(join(folder, 'backups'), { recursive: true })
  db.prepare('VACUUM INTO ?').run(join(folder, 'backups', name))
}

/** The files in which the patient's pseudonym, note, night or sound can be found. */
function filesWithTraces({ folder }) {
  const sound = Buffer.from(soundOfNight(7).buffer, 32_000, 200)
  // A model's figures may be 0.777….
  const id = new RegExp(`(?<![\\d.])${ID}`)
  return filesIn(folder)
    .filter(
      ({ path, bytes }) =>
        [PATIENT, NOTE, sound].some((trace) => bytes.includes(trace)) ||
        id.test(path + bytes.toString('latin1')),
    )
    .map(({ path }) => relative(folder, path))
}

test('each file counts once, and clearing the caches takes nothing else', async () => {
  const library = twoPatients()
  const { id } = await freeze(library)
  backUp(library, 'one.sqlite')
  writeFileSync(join(library.studyFolder(ID), 'psg-abc-0.f32'), 'four')
  const before = contentsOf(library)
  const draw = (id) => soundFile(library.studyFolder(id)).columns({ start: 0, end: 20 }, 100)
  const drawn = [nightId(1), ID].map(draw)
  await measureSet(library, id, { variants: false, thesis: false, context: false }, UNWATCHED)

  const { bytes, totalBytes, freeBytes, nights } = await readUsage(library, UNWATCHED)
  const files = filesIn(library.folder).map(({ path }) => statSync(path).size)
  expect(totalBytes).toBe(files.reduce((a, b) => a + b))
  expect(freeBytes).toBeGreaterThan(0)
  expect(bytes.backups).toBe(statSync(join(library.folder, 'backups', 'one.sqlite')).size)
  const night = nights.find((night) => night.id === ID)
  expect(night).toMatchObject({ patient: PATIENT, psgBytes: 4, soundBytes: bytes.sound / 2 })
  expect(night.soundBytes).toBeGreaterThan(soundOfNight(7).byteLength)
  expect(bytes.caches).toBeGreaterThan(2 * night.cacheBytes)

  await expect(clearCaches(library, [ID, '..'], UNWATCHED)).rejects.toThrow('no study')
  expect(await clearCaches(library, [ID], UNWATCHED)).toBe(night.cacheBytes)
  expect(await clearCaches(library, [], UNWATCHED)).toBe(bytes.caches - night.cacheBytes)
  expect(contentsOf(library)).toEqual(before)
  expect([nightId(1), ID].map(draw)).toEqual(drawn)
})

test('sizes are given to two or three digits', () => {
  expect([0, 999_499, 999_500, 9.96e6, 921.6e6, 1.34e12].map(formatBytes)).toEqual([
    '0 kB',
    '999 kB',
    '1.0 MB',
    '10 MB',
    '922 MB',
    '1.3 TB',
  ])
})

test('erasing leaves no byte of the patient, while another process has the library open', async () => {
  const library = twoPatients()
  const app = open(library.folder)
  const kept = openStudy(app, nightId(1))
  writeFileSync(join(app.makeScratchFolder(), `${ID}-0-3.mp4`), 'a picture')
  const set = await freeze(library, { patients: ['Pseudonym 1'] })
  const model = await trainModel(library, set.id, defaultSettings(), 'Ours', UNWATCHED)
  await applyModel(library, model.id, ID, UNWATCHED)
  changeQueue(library, (queue) => (queue.keys[ID] = 'a key'))
  expect(filesWithTraces(library)).toContain('library.sqlite-wal')

  expect(await erasePatient(library, PATIENT, ALONE, UNWATCHED)).toEqual({
    patient: PATIENT,
    studies: [ID],
    labelled: 18,
    holders: NOTHING,
    earlierPseudonyms: [],
    removed: NOTHING,
  })
  expect(filesWithTraces(library)).toEqual([])
  expect(existsSync(library.studyFolder(ID))).toBe(false)
  expect(openStudy(app, nightId(1))).toEqual(kept)
  expect([listSets(app), listModels(app)]).toMatchObject([[set], [{ id: model.id }]])
  expect(isErasureUnfinished(app)).toBe(false)
})

test('what still draws on the patient is named, also under an earlier pseudonym, and can go too', async () => {
  const library = open()
  addNight(library, 1)
  backUp(library, 'before.sqlite')
  addNight(library, 7, { patient: 'Earlier' })
  backUp(library, 'renamed.sqlite')
  const others = await freeze(library, { patients: ['Pseudonym 1'] }, 'Others')
  const set = await freeze(library, {}, 'Both')
  await trainModel(library, set.id, defaultSettings(), 'Ours', UNWATCHED)
  changePatient(library, ID, PATIENT)
  writeStoredModel(library, {
    model: { evaluation: { nights: [] }, leftOut: [{ study: ID, patient: 'Earlier' }] },
  })
  const first = gunzipSync(readFileSync('test/fixtures/version-1/library.sqlite.gz'))
  writeFileSync(join(library.folder, 'backups', 'version-1.sqlite'), first)
  writeFileSync(join(library.folder, 'backups', 'torn.sqlite'), 'dust '.repeat(200))
  mkdirSync(join(library.folder, 'set-aside', 'once'), { recursive: true })
  writeFileSync(join(library.folder, 'set-aside', 'once', 'library.sqlite'), NOTE)

  const holders = {
    sets: [{ name: 'Both' }],
    models: [{ name: 'Ours' }],
    severityModel: true,
    backups: ['backups/renamed.sqlite'],
    unreadableBackups: ['backups/torn.sqlite', 'set-aside/once'],
  }
  expect(await tracePatient(library, PATIENT, UNWATCHED)).toMatchObject({ holders })
  expect((await tracePatient(library, 'P-1', UNWATCHED)).holders.backups).toEqual([
    'backups/version-1.sqlite',
  ])

  expect(await erasePatient(library, PATIENT, ALONE, UNWATCHED)).toMatchObject({
    holders,
    earlierPseudonyms: ['Earlier'],
  })
  expect(readMemberSound(library, set.id, 20)).toHaveLength(4000)
  backUp(library, 'only-in-a-set.sqlite')
  const again = await erasePatient(
    library,
    'Earlier',
    { withSets: true, withBackups: true },
    UNWATCHED,
  )
  expect(again.removed.backups).toEqual(['backups/only-in-a-set.sqlite', 'backups/renamed.sqlite'])
  expect(again.holders).toEqual(NOTHING)
  expect(filesWithTraces(library)).toEqual([])
  expect([listSets(library), listModels(library)]).toEqual([[others], []])
  expect(readMemberSound(library, others.id, 0)).toHaveLength(4000)
  expect(readdirSync(join(library.folder, 'backups')).join()).toMatch(/^automatic-.*,before.sqlite/)
})

test('a library that was set aside is looked into, and a mistyped name deletes nothing', async () => {
  const library = twoPatients()
  backUp(library, 'whole.sqlite')
  const aside = join(library.folder, 'set-aside', 'once')
  mkdirSync(aside, { recursive: true })
  renameSync(join(library.folder, 'backups', 'whole.sqlite'), join(aside, 'library.sqlite'))
  writeFileSync(join(library.folder, 'backups', 'torn.sqlite'), 'dust '.repeat(200))

  const all = { withSets: true, withBackups: true }
  await expect(erasePatient(library, 'Typo', all, UNWATCHED)).rejects.toThrow(/No night.*torn/)
  expect((await tracePatient(library, PATIENT, UNWATCHED)).holders).toMatchObject({
    backups: ['set-aside/once'],
    unreadableBackups: ['backups/torn.sqlite'],
  })
})

test('an erasure that was cut off is known, and compacting finishes it', async () => {
  const library = twoPatients()
  const dying = {
    ...UNWATCHED,
    report(step) {
      if (step === 'Writing the database anew') throw new Error('Killed')
    },
  }
  await expect(erasePatient(library, PATIENT, ALONE, dying)).rejects.toThrow('Killed')
  expect(filesWithTraces(library)).not.toEqual([])
  expect((await stertor('storage', '--library', library.folder)).stderr).toContain('was cut off')
  compactDatabase(library, UNWATCHED)
  expect([filesWithTraces(library), isErasureUnfinished(library)]).toEqual([[], false])
})

test('an erasure that a reader keeps from the log says so, and is not taken for done', async () => {
  const library = twoPatients()
  const reader = open(library.folder)
  reader.db.exec('BEGIN; SELECT * FROM studies')
  library.db.pragma('busy_timeout = 10')
  await expect(erasePatient(library, PATIENT, ALONE, UNWATCHED)).rejects.toThrow('traces remain')
  reader.db.exec('COMMIT')
  await erasePatient(library, PATIENT, ALONE, UNWATCHED)
  expect(filesWithTraces(library)).toEqual([])
})

test('the command erases only with --yes, and only a patient whom it knows', async () => {
  const library = twoPatients()
  await freeze(library)
  backUp(library, 'one.sqlite')
  const before = contentsOf(library)
  const erase = (...args) => stertor('erase', ...args, '--library', library.folder)
  expect((await erase(PATIENT)).stdout).toMatch(/1 night.*Snores, version 1.*one\.sqlite.*--yes/s)
  expect(await erase('zoë', '--yes')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('No night, set'),
  })
  await expect(
    erasePatient(library, PATIENT, ALONE, cancelledAt('Looking into the backups')),
  ).rejects.toThrow('Cancelled')
  expect(contentsOf(library)).toEqual(before)

  expect((await erase(PATIENT, '--yes', '--with-sets')).stdout).toMatch(
    /Also removed:\n.*Snores.*\nThese still draw on the patient:\n.*one\.sqlite/,
  )
  expect(filesWithTraces(library)).toEqual([join('backups', 'one.sqlite')])
  expect(listStudies(library)).toMatchObject([{ id: nightId(1) }])
  const { nights } = await stertorJson('storage', '--library', library.folder)
  expect(nights).toMatchObject([{ id: nightId(1), cacheBytes: 0 }])
})
