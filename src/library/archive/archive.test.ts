import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join, relative } from 'node:path'
import { describe, expect, test } from 'vitest'
import { scratchLibraries } from '../../../test/libraries'
import { DAMAGED_SOUND, writeArchive } from '../../../test/small-archive'
import { QueueRun } from '../../core/archive/queue-run'
import { exportBundle } from '../bundles/export-bundle'
import { UNWATCHED } from '../job'
import { everyNight, findNights, isArchive } from '../night/find-nights'
import { importNight } from '../studies/import-night'
import { listStudies, removeStudy } from '../studies/studies'
import { patientsOf } from './patients'
import { addToQueue, defaultAtOnce, exportFailures, importQueued } from './queue'
import { retryFailed, settleNight, viewOf } from './queue'
import { forgetPatient, lockQueue, readQueue, unlockQueue } from './queue-file'

const { folder, open } = scratchLibraries()
const archive = folder()
const NIGHTS = writeArchive(archive, ['Ann Müller/1', 'Ann Müller/2', 'Bo Li/1'])
const PATHS = NIGHTS.map(({ paths }) => paths)

function copyOfArchive() {
  const copy = folder()
  cpSync(archive, copy, { recursive: true })
  return copy
}

async function add(library, place, choices = {}) {
  const { nights } = everyNight(await findNights([place], {}, UNWATCHED, 'skip'))
  await addToQueue(
    library,
    [place],
    nights.map((paths) => ({ paths, choices })),
    UNWATCHED,
  )
  return viewOf(readQueue(library))
}

async function work(library, view) {
  const host = {
    importNight: (night) => importQueued(library, night, UNWATCHED),
    settle: ({ key }, outcome) => settleNight(library, key, outcome),
    show: () => {},
  }
  await new QueueRun(host, view, 2).work()
  return viewOf(readQueue(library))
}

test.each([
  [1, 16, 1],
  [16, 64, 8],
  [64, 4, 6],
  [8, 0.5, 1],
])('%i cores and %d GB take %i at once', (cores, gigabytes, atOnce) =>
  expect(defaultAtOnce(cores, gigabytes * 1e9)).toBe(atOnce),
)

test('a queue goes past a bad night, takes it once mended, and does nothing twice', async () => {
  const [library, place] = [open(), copyOfArchive()]
  const edf = join(place, 'Bo Li/1/psg.edf')
  writeFileSync(edf, readFileSync(edf).subarray(0, 300))
  const view = await add(library, place)

  // As if killed between the night's own commit and the queue's note of it.
  await importQueued(library, view.next[0], UNWATCHED)
  expect(await work(library, view)).toMatchObject({
    ...{ imported: 1, alreadyHad: 1, waiting: 0 },
    failures: [{ why: expect.stringContaining(`${edf}: `) }],
  })
  expect(listStudies(library)).toHaveLength(2)
  const csv = join(folder(), 'failed.csv')
  expect(exportFailures(library, csv)).toEqual({ rows: 1 })
  expect(readFileSync(csv, 'utf8')).toMatch(/^night,patient,why,files\n.*room\.wav,,.*psg\.edf: /)
  expect(await add(library, place)).toMatchObject({ alreadyHad: 2, failed: 0, waiting: 1 })
  settleNight(library, readQueue(library).waiting[0].key, { why: 'It is still damaged.' })

  cpSync(NIGHTS[2].psg, edf)
  const mended = await work(library, retryFailed(library, null))
  expect(mended).toMatchObject({ imported: 1, alreadyHad: 2, failed: 0 })
  expect(readFileSync(join(library.folder, 'queue', 'queue.json'), 'utf8')).not.toMatch(/Ann|Bo Li/)

  // The mended night's files have changed, and the other night is gone from the library.
  removeStudy(library, listStudies(library)[0].id)
  expect(await add(library, place)).toMatchObject({ alreadyHad: 1, waiting: 2 })
})

test('a damaged recording keeps its PSG from the patient in the next bed', async () => {
  const place = folder()
  const [mute, alone] = writeArchive(place, ['bed 1', 'bed 2'])
  writeFileSync(mute.sound, DAMAGED_SOUND)
  for (const path of [alone.psg, alone.scoring]) rmSync(path)
  const nightsIn = async () => {
    const found = await findNights([place], {}, UNWATCHED)
    expect(isArchive(found)).toBe(true)
    return everyNight(found)
      .nights.map((paths) => paths.map((path) => relative(place, path)))
      .sort()
  }
  const inBed = (bed, ...names) => names.map((name) => join(`bed ${bed}`, name))
  expect(await nightsIn()).toEqual([
    inBed(1, 'room.wav', 'psg.edf', 'events.txt'),
    inBed(2, 'room.wav'),
  ])
  for (const path of [mute.psg, mute.scoring]) rmSync(path)
  expect(await nightsIn()).toEqual([inBed(1, 'room.wav'), inBed(2, 'room.wav')])
})

test('a bundle of labels comes after the one with its night, and a damaged one fails', async () => {
  const [from, library, place] = [open(), open(), folder()]
  const { study } = await importNight(from, [NIGHTS[0].sound], {}, UNWATCHED)
  await exportBundle(from, study, join(place, 'a.stertor'), false, UNWATCHED)
  await exportBundle(from, study, join(place, 'b.stertor'), true, UNWATCHED)
  writeFileSync(join(place, 'c.stertor'), Buffer.alloc(4096))
  expect(await work(library, await add(library, place))).toMatchObject({
    ...{ imported: 1, alreadyHad: 1 },
    failures: [{ why: expect.stringMatching(/c\.stertor: it is not a Stertor bundle/) }],
  })
})

test('one process works on a queue at a time', () => {
  const first = open()
  const second = open(first.folder)
  expect([lockQueue(first), lockQueue(first), lockQueue(second)]).toEqual([true, true, false])
  unlockQueue(first)
  expect(lockQueue(second)).toBe(true)
  unlockQueue(second)
})

test('an erased patient leaves the queue, also a damaged one', async () => {
  const library = open()
  const nights = ['P1', 'P2'].map((patient, i) => ({ paths: PATHS[2 * i], choices: { patient } }))
  await addToQueue(library, [archive], nights, UNWATCHED)
  forgetPatient(library, 'P1')
  expect(readQueue(library).waiting).toMatchObject([nights[1]])

  writeFileSync(join(library.folder, 'queue', 'queue.json'), '{"P2')
  expect(() => readQueue(library)).toThrow(/queue\.json: it is damaged/)
  forgetPatient(library, 'P2')
  expect(readQueue(library).waiting).toEqual([])
})

describe('patients', () => {
  const byFolder = (library, place, nights) =>
    patientsOf(library, [place], nights, { by: 'folder' }, UNWATCHED)
  const byList = (text) => {
    const path = join(folder(), 'patients.csv')
    writeFileSync(path, text)
    return patientsOf(null, [archive], PATHS, { by: 'list', path }, UNWATCHED)
  }

  test('by folder get pseudonyms that owe nothing to the names', async () => {
    const [ann, again, bo] = await byFolder(null, archive, PATHS)
    expect([again, ann === bo]).toEqual([ann, false])
    expect(bo).toMatch(/^P-[0-9A-F]{12}$/)
    const elsewhere = folder()
    const [renamed] = writeArchive(elsewhere, ['Cy/1'])
    expect(await byFolder(null, elsewhere, [renamed.paths])).toEqual([ann])
    await expect(byFolder(null, renamed.folder, [renamed.paths])).rejects.toThrow(/no one folder/)
  })

  test('by folder keep the pseudonym that their earlier nights have', async () => {
    const library = open()
    await importNight(library, [NIGHTS[1].sound], { patient: 'P7' }, UNWATCHED)
    expect(await byFolder(library, archive, PATHS)).toEqual([
      'P7',
      'P7',
      expect.stringMatching(/^P-/),
    ])
  })

  test('by a list take the nearest line, and no night is left in doubt', async () => {
    const list =
      'Patient;Path;Note\r\nP1;Ann Müller/\r\nP2;Ann Müller\\2;x\r\nP3;Bo Li/1/room.wav\r\n'
    expect(await byList(list)).toEqual(['P1', 'P2', 'P3'])
    await expect(byList('path,patient\nAnn Müller,P1\n')).rejects.toThrow(/1 night \(Bo Li/)
    await expect(byList('path,patient\nBo Li,P1\nBo Li,P2')).rejects.toThrow(/line 3 .* second/)
    await expect(byList('path,patient\nBo Li,')).rejects.toThrow(/line 2 needs/)
    await expect(byList('name,id\na,b')).rejects.toThrow(/patients\.csv: .* path, patient/)
  })
})
