// A queue's own processes need the built program: e2e/archive.spec.ts runs those.
import { existsSync, mkdirSync, readFileSync, readdirSync, statSync, truncateSync } from 'node:fs'
import { utimesSync, writeFileSync } from 'node:fs'
import { createHash } from 'node:crypto'
import { join } from 'node:path'
import { expect, test, vi } from 'vitest'
import { packNight } from '../src/library/bundles/pack-night'
import { UNWATCHED } from '../src/library/job'
import { writeSettings } from '../src/library/store/settings'
import { stertor, stertorJson } from './command-line'
import { contentsOf, scratchLibraries } from './libraries'
import { writeArchive } from './small-archive'

const { folder, open } = scratchLibraries()
const archive = folder()
const NIGHTS = writeArchive(archive, ['Ann O\'Hara/"1"', 'Bo Li/2 $x'])

/** Every row and file, but for when each night came in, and the backups made on the way. */
function wholeLibrary(library) {
  const { rows, files } = contentsOf(library)
  const timeless = (row) => JSON.stringify({ ...row, imported_ms: undefined })
  const parsed = (text) =>
    JSON.parse(text, (_, value) => (/^[[{]/.test(value) && value.trim ? JSON.parse(value) : value))
  return {
    rows: rows.map((table) => table.map(timeless).sort().map(parsed)),
    files: files
      .filter(([path]) => !path.startsWith(join(library.folder, 'backups')))
      .map(([path, bytes]) => [
        path.slice(library.folder.length),
        createHash('sha256').update(bytes).digest('hex'),
      ]),
  }
}

const withoutPaths = (value) =>
  JSON.parse(JSON.stringify(value, (key, field) => (key === 'path' ? undefined : field)))

test('bundles in any order give the library that the nights give', async () => {
  const [list, bundles] = [join(folder(), 'nights.jsonl'), folder()]
  const libraries = [open(), open(), open()]
  const [ofNights, ...ofBundles] = libraries
  const into = (library) => ['--library', library.folder]
  // What the lab has explained before must reach the jobs.
  for (const library of libraries)
    writeSettings(library, { names: { 'apnea-obstructive': 'hypopnea' } })
  await stertorJson('nights', archive, '--patient-folders', '--out', list, ...into(ofNights))
  const lines = readFileSync(list, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line))
  expect(lines[0].choices.names).toEqual({ 'apnea-obstructive': 'hypopnea' })
  expect(new Set(lines.map(({ choices }) => choices.patient)).size).toBe(2)

  const files = []
  const importNights = async (library) => {
    for (const { paths, choices } of lines)
      await stertorJson('import', ...paths, '--patient', choices.patient, ...into(library))
  }
  await importNights(ofNights)
  for (const line of ['1', '2'])
    files.push((await stertorJson('pack', '--list', list, '--line', line, '--out', bundles)).file)
  for (const file of files) expect(readFileSync(file, 'latin1')).not.toMatch(/Hara|Bo Li|room\.wav/)
  for (const i of [1, 0, 1]) await stertorJson('import', files[i], ...into(ofBundles[0]))
  for (const i of [0, 1]) await stertorJson('import', files[i], ...into(ofBundles[1]))

  const expected = wholeLibrary(ofNights)
  expect(expected.files.length).toBeGreaterThan(9)
  expect(wholeLibrary(ofBundles[0])).toEqual(wholeLibrary(ofBundles[1]))
  expect(withoutPaths(wholeLibrary(ofBundles[0]))).toEqual(withoutPaths(expected))
  // The nights themselves bring the paths.
  await importNights(ofBundles[0])
  expect(wholeLibrary(ofBundles[0])).toEqual(expected)
})

test('a job is harmless when repeated, run twice at once, or killed before', async () => {
  const [bundles, temporary] = [folder(), folder()]
  vi.stubEnv('TMPDIR', temporary)
  const night = { paths: [NIGHTS[0].sound], choices: {} }
  const pack = (...more) => stertorJson('pack', night.paths[0], '--out', bundles, ...more)
  const [{ study, file }, twin] = await Promise.all(
    [1, 2].map(() => packNight(night, bundles, UNWATCHED)),
  )
  expect(twin.file).toBe(file)
  const [bytes, { ino }] = [readFileSync(file), statSync(file)]
  expect(await pack()).toEqual({ study, file, isNew: false })
  expect(statSync(file).ino).toBe(ino)

  truncateSync(file, bytes.length - 5000)
  writeFileSync(join(bundles, `.${study}.draft.1.part`), bytes.subarray(0, 9999))
  const [abandoned, inUse] = ['a', 'b'].map((name) => join(temporary, `stertor-pack-${name}`))
  mkdirSync(abandoned)
  open(inUse)
  for (const work of [abandoned, inUse]) utimesSync(work, 0, 0)
  expect((await pack()).isNew).toBe(true)
  expect(readFileSync(file).equals(bytes)).toBe(true)
  expect([readdirSync(bundles), readdirSync(temporary)]).toEqual([
    [`${study}.stertor`],
    ['stertor-pack-b'],
  ])

  // With other files it is another job, and a library that has the night says that it kept its own.
  const into = ['--library', folder()]
  await stertorJson('import', night.paths[0], NIGHTS[0].scoring, ...into)
  expect((await pack(NIGHTS[0].psg)).isNew).toBe(true)
  expect((await stertor('import', bundles, ...into)).stderr).toMatch(/another PSG or scoring/)
  vi.unstubAllEnvs()
})

test.each([
  [2, 'pack --out OUT', /or else --list/],
  [2, 'pack SOUND --list LIST --line 1 --out OUT', /or else --list/],
  [2, 'import ARCHIVE --patient-folders --patient P1 --library LIBRARY', /cannot be used with/],
  [1, 'pack --list LIST --line 2 --out OUT', /1 line, and no line 2/],
  [1, 'pack --list LIST --line 1 --out OUT', /line 1 is no night/],
  [1, 'pack ARCHIVE --out OUT', /2 nights here/],
  [1, 'nights LIBRARY --out OUT --library OUT', /holds no video/],
  [1, 'import ARCHIVE --patient P1 --library LIBRARY', /several nights/],
])('exit status %i for %s', async (status, line, message) => {
  const [OUT, LIST] = ['out', 'list'].map((name) => join(folder(), name))
  writeFileSync(LIST, '{"paths":[]}\n')
  const paths = { OUT, LIST, ARCHIVE: archive, SOUND: NIGHTS[0].sound, LIBRARY: folder() }
  const result = await stertor(...line.split(' ').map((word) => paths[word] ?? word))
  expect(result).toMatchObject({ status, stdout: '', stderr: expect.stringMatching(message) })
  expect(existsSync(OUT)).toBe(false)
})
