import { mkdirSync, readFileSync, readdirSync, renameSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, expect, test } from 'vitest'
import { deskAt, scratchLibraries } from '../../../test/libraries'
import { UNWATCHED } from '../job'
import { writeDemo } from '../night/write-demo'
import { readContents, writeContents } from '../store/study-rows'
import { importNight } from '../studies/import-night'
import { missingVideos, relocateVideos } from '../studies/picture'
import { openStudy, saveEdits } from '../studies/studies'
import { attachFiles } from '../studies/update-psg'
import { exportBundle } from './export-bundle'
import { mergeBundle } from './merge-bundle'

const { folder, open } = scratchLibraries()
let library, id, video, scoring

beforeAll(async () => {
  const place = join(folder(), 'Jane Roe')
  mkdirSync(place)
  const demo = await writeDemo(place, { seconds: 60, seed: 1, ahi: 60 }, UNWATCHED)
  const paths = ['video', 'psg', 'scoring'].map((kind) => {
    const path = demo[kind].replace(/demo([^/\\]*)$/, 'Roe, Jane$1')
    renameSync(demo[kind], path)
    return path
  })
  ;[video, , scoring] = paths
  library = open()
  id = (await importNight(library, paths, { patient: 'P-17' }, UNWATCHED)).study
  const { sound, psg } = readContents(library.db, id)
  sound.warnings.push(
    'Roe, Jane.mp4: it is damaged.',
    'Jane Roe, renamed since.mp4: it has a hole.',
    'By their clocks Jane 1.mp4 and Jane 2.mp4 overlap. Mind: they were joined.',
  )
  psg.warnings.push('Roe, Jane-scoring.txt: It is dated 2024-01-02 and Roe, Jane.edf 2024-01-01.')
  writeContents(library.db, id, { sound, psg })
  const desk = deskAt(library, id)
  saveEdits(library, id, [desk.label('Ada', desk.ledger.episodes[0].start, 'snore')])
})

async function bundle(withSound, from = library, study = id) {
  const path = join(folder(), 'night.stertor')
  await exportBundle(from, study, path, withSound, UNWATCHED)
  return path
}

test('a bundle names no file or folder, and without the sound no patient and no date', async () => {
  const [whole, labels] = await Promise.all(
    [true, false].map(async (withSound) => readFileSync(await bundle(withSound), 'latin1')),
  )
  for (const text of [whole, labels]) expect(text.match(/Jane|Roe,|stertor-test/)).toBeNull()
  for (const secret of ['P-17', '"date"']) {
    expect(whole.includes(secret)).toBe(true)
    expect(labels.includes(secret)).toBe(false)
  }
})

test('a night arrives whole, and its video and scoring can be added there', async () => {
  const there = open()
  const merged = await mergeBundle(there, await bundle(true), UNWATCHED)
  expect(merged).toEqual({ study: id, isNew: true, edits: 1, warnings: [] })

  const unnamed = (value) =>
    JSON.parse(
      JSON.stringify(value, (key, part) => (['path', 'warnings'].includes(key) ? 0 : part)),
    )
  expect(unnamed(openStudy(there, id))).toEqual(unnamed(openStudy(library, id)))
  expect(unnamed(readContents(there.db, id))).toEqual(unnamed(readContents(library.db, id)))
  const { warnings, psg } = openStudy(there, id).study
  expect(warnings).toEqual([
    'Recording 1: it is damaged.',
    'The recording: it has a hole.',
    'By their clocks two recordings overlap. Mind: they were joined.',
  ])
  expect(psg.warnings.at(-1)).toBe('Scoring 1: It is dated 2024-01-02 and PSG 2024-01-01.')

  const names = readdirSync(library.studyFolder(id))
  expect(readdirSync(there.studyFolder(id))).toEqual(names)
  for (const name of names) {
    const [sent, got] = [library, there].map((one) => readFileSync(join(one.studyFolder(id), name)))
    expect(got.equals(sent)).toBe(true)
  }

  expect(missingVideos(there, id)).toEqual([0])
  relocateVideos(there, id, video)
  expect(missingVideos(there, id)).toEqual([])
  await attachFiles(there, id, [scoring], {}, UNWATCHED)
  expect(openStudy(there, id).study.psg.events).toEqual(psg.events)
})

test('a night of silence travels too', async () => {
  const header = Buffer.from(
    '52494646' +
      '24e20400' +
      '57415645666d7420' +
      '1000000001000100803e0000007d000002001000' +
      '6461746100e20400',
    'hex',
  )
  const path = join(folder(), 'silence.wav')
  writeFileSync(path, Buffer.concat([header, Buffer.alloc(320_000)]))
  const here = open()
  const { study } = await importNight(here, [path], {}, UNWATCHED)
  expect(await mergeBundle(open(), await bundle(true, here, study), UNWATCHED)).toMatchObject({
    isNew: true,
  })
})
