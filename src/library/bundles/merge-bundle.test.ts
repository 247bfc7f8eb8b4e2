import fc from 'fast-check'
import { readFileSync, readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { buffer } from 'node:stream/consumers'
import { pack } from 'tar-stream'
import { beforeAll, describe, expect, test } from 'vitest'
import { NIGHT, contentsOf, deskAt, scratchLibraries, withNight } from '../../../test/libraries'
import {
  DETECTED,
  RATERS,
  detectedAt,
  manyOf,
  moves,
  stateOf,
  together,
} from '../../../test/raters'
import { linearSyncMap } from '../../core/time/sync-map'
import { messageFor } from '../files/file-errors'
import { UNWATCHED } from '../job'
import { readSettings, writeSettings } from '../store/settings'
import { openStudy, removeStudy, saveEdits, setManualSync } from '../studies/studies'
import { exportBundle } from './export-bundle'
import { CHECKSUM_NAME, MANIFEST_NAME, checksumOfManifest } from './manifest'
import { mergeBundle } from './merge-bundle'

const { folder, open } = scratchLibraries()

async function bundleOf(library, withSound = false) {
  const path = join(folder(), 'night.stertor')
  await exportBundle(library, NIGHT, path, withSound, UNWATCHED)
  return path
}

const merge = (library, path) => mergeBundle(library, path, UNWATCHED)

function work(library, script) {
  const desk = deskAt(library)
  script(desk)
  saveEdits(library, NIGHT, desk.edits)
  return desk
}

test('merging loses nothing, gives the same in any order, and changes nothing the second time', async () => {
  const libraries = RATERS.map(() => open())
  const rounds = fc.array(manyOf(fc.tuple(fc.nat(2), moves()), 20), { minLength: 1, maxLength: 2 })
  const property = fc.asyncProperty(rounds, async (scripts) => {
    for (const library of libraries) withNight(library)
    try {
      for (const script of scripts) {
        const desks = libraries.map((library, i) =>
          work(library, (desk) =>
            script.forEach(([at, move]) => at === i && desk.play(RATERS[i], move)),
          ),
        )
        const bundles = await Promise.all(libraries.map((library) => bundleOf(library)))
        const all = together(...desks)
        for (const [i, library] of libraries.entries()) {
          for (const step of [1, 2]) await merge(library, bundles[(i + step) % 3])
          const { edits, ledger } = deskAt(library)
          expect(edits).toEqual(all.edits.toSorted((a, b) => a.atMs - b.atMs))
          expect(stateOf(ledger)).toEqual(stateOf(all.ledger))
          const before = contentsOf(library)
          expect(await merge(library, bundles[(i + 1) % 3])).toMatchObject({
            edits: 0,
            warnings: [],
          })
          expect(contentsOf(library)).toEqual(before)
        }
      }
    } finally {
      for (const library of libraries) removeStudy(library, NIGHT)
    }
  })
  await fc.assert(property, { numRuns: 15 })
})

test('a merge tells of episodes on whose shape the raters differ', async () => {
  const [here, there] = [withNight(open()), withNight(open())]
  work(here, (desk) => desk.label('Ada', 1, 'snore'))
  work(there, (desk) => desk.delete('Bo', 1))
  const { warnings } = await merge(here, await bundleOf(there))
  expect(warnings).toEqual([expect.stringContaining('shape of 1 episode')])
  expect(deskAt(here).ledger.opinions(DETECTED[0].id)).toMatchObject([{ rater: 'Ada' }])
})

test('labels cross between two analyses of a night, both ways', async () => {
  const here = withNight(open())
  const there = withNight(open(), { episodes: [detectedAt(1.01, 3), detectedAt(17, 18)] })
  work(there, (desk) => [2, 17].forEach((time) => desk.label('Bo', time, 'cough')))
  await merge(here, await bundleOf(there))
  work(here, (desk) => [2, 17].forEach((time) => desk.label('Ada', time, 'snore')))
  await merge(there, await bundleOf(here))
  for (const desk of [deskAt(here), deskAt(there)]) {
    for (const time of [2, 17])
      expect(desk.ledger.opinions(desk.at(time).id)).toMatchObject([
        { rater: 'Bo' },
        { rater: 'Ada' },
      ])
  }
})

test('a lab’s classes come along, and replace none', async () => {
  const [here, there] = [withNight(open()), withNight(open())]
  const [cough, talk] = ['cough', 'talk'].map((id) => ({ id, name: id, meaning: '' }))
  writeSettings(here, { labClasses: [cough] })
  writeSettings(there, { labClasses: [talk, { ...cough, name: 'Husten' }] })
  await merge(here, await bundleOf(there))
  expect(readSettings(here).labClasses).toEqual([cough, talk])
})

test('a sync set by hand is taken only by a library with that PSG and none of its own', async () => {
  const syncedAt = (timeOfDay, offset) => {
    const start = { timeOfDay, date: null, swappedDate: null }
    const library = withNight(open(), { psg: { start } })
    if (offset) setManualSync(library, NIGHT, linearSyncMap(20, offset))
    return library
  }
  const bundle = await bundleOf(syncedAt(100, 7))
  const outcome = async (library) => {
    const { warnings } = await merge(library, bundle)
    return [openStudy(library, NIGHT).study.sync?.anchors[0].psg, warnings.join()]
  }
  expect(await outcome(syncedAt(100))).toEqual([7, ''])
  expect(await outcome(syncedAt(100, 3))).toEqual([3, expect.stringContaining('was kept')])
  expect(await outcome(syncedAt(200))).toEqual([undefined, expect.stringContaining('was kept')])
  expect(await outcome(withNight(open()))).toEqual([undefined, expect.stringContaining('has none')])
})

describe('a bundle that cannot be used', () => {
  let source, whole, empty, knowing
  beforeAll(async () => {
    source = withNight(open())
    work(source, (desk) => desk.label('Ada', 1, 'snore', { note: 'very loud' }))
    whole = readFileSync(await bundleOf(source, true), 'latin1')
    ;[empty, knowing] = [open(), withNight(open())]
  })

  async function expectRefusal(content, words, libraries = [empty, knowing]) {
    const path = join(folder(), 'bad.stertor')
    writeFileSync(path, content, 'latin1')
    for (const library of libraries) {
      const before = contentsOf(library)
      const message = await merge(library, path).then(() => 'merged', messageFor)
      expect(message).toMatch(words)
      expect(message.startsWith(`${path}: `)).toBe(true)
      expect(contentsOf(library)).toEqual(before)
    }
  }

  function withManifest(text) {
    const archive = pack()
    archive.entry({ name: MANIFEST_NAME }, text)
    archive.entry({ name: CHECKSUM_NAME }, checksumOfManifest(text))
    archive.finalize()
    return buffer(archive)
  }

  test('is cut off anywhere', async () => {
    const end = whole.lastIndexOf('loudness') + 'loudness'.length
    for (let length = end - 1; length > MANIFEST_NAME.length; length -= 211)
      await expectRefusal(whole.slice(0, length), 'damaged or incomplete')
  })

  test.each([
    ['a note', 'very loud', 'very soft'],
    ['the version', '"version":1', '"version":3'],
    ['the sound', 'sound sound', 'sound round'],
    ['a header', 'ustar', 'ustaz'],
  ])('has damage in %s', (_, from, to) => expectRefusal(whole.replace(from, to), 'damaged'))

  test('is from a newer release, or is no bundle', async () => {
    await expectRefusal(await withManifest('{"version":2,"new":true}'), 'newer Stertor')
    await expectRefusal(await withManifest('{"version":1}'), 'damaged')
    await expectRefusal(await withManifest('{'), 'damaged')
    await expectRefusal('start,end\n', 'not a Stertor bundle')
    await expectRefusal('', /not a Stertor bundle|empty/)
  })

  test('has no sound for a library that lacks the night', async () => {
    await expectRefusal(readFileSync(await bundleOf(source)), 'Import the night first', [empty])
  })

  test('is cancelled, on its way in or out', async () => {
    const job = { ...UNWATCHED, signal: AbortSignal.abort() }
    const before = contentsOf(empty)
    await expect(mergeBundle(empty, await bundleOf(source, true), job)).rejects.toThrow('Cancelled')
    expect(contentsOf(empty)).toEqual(before)
    const out = folder()
    await expect(exportBundle(source, NIGHT, join(out, 'a'), false, job)).rejects.toThrow(
      'Cancelled',
    )
    expect(readdirSync(out)).toEqual([])
  })
})
