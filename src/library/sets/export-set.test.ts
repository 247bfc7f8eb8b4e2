import { parse } from 'csv-parse/sync'
import { existsSync, readFileSync, readdirSync, writeFileSync } from 'node:fs'
import { join, relative } from 'node:path'
import { beforeAll, expect, test } from 'vitest'
import { addNight, cancelledAt, freeze, nightId } from '../../../test/labelled-nights'
import { scratchLibraries } from '../../../test/libraries'
import { FEATURE_NAMES } from '../../core/models/feature-names'
import { UNWATCHED } from '../job'
import { removeStudy } from '../studies/studies'
import { exportSet } from './export-set'
import { importSet } from './import-set'
import { setsFolder, sha256 } from './set-files'
import { listSets, readMemberSound, readSet } from './sets'

const { folder, open } = scratchLibraries()
let library, set, out

const exportTo = (path, withoutOther = false, job = UNWATCHED) =>
  exportSet(library, set.id, path, { withoutOther }, job)
const table = (path, name) => parse(readFileSync(join(path, name)), { columns: true })
const filesIn = (path) =>
  Object.fromEntries(
    readdirSync(path, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => join(entry.parentPath, entry.name))
      .map((file) => [relative(path, file).replaceAll('\\', '/'), readFileSync(file)]),
  )

beforeAll(async () => {
  library = open()
  const [desk] = [1, 2, 3].map((number) => addNight(library, number))
  desk.note('Dr Ada', 17, 'Mrs Secret coughs')
  desk.label('Dr Ada', 16, '=1|2')
  desk.save()
  const patients = ['Pseudonym 1', 'Pseudonym 2', 'Pseudonym 3']
  set = await freeze(library, { minSnrDb: 15, patients, raters: ['Dr Ada'] }, 'Secret ward')
  removeStudy(library, nightId(3))
  out = folder()
  await exportTo(out)
})

test('an export has a clip and two rows for each member, and whole patients in its splits', () => {
  const labels = table(out, 'labels.csv')
  expect(labels).toHaveLength(12)
  expect(labels[2]).toMatchObject({
    file: 'clips/0000002.wav',
    label: 'snore',
    source: 'patient-001',
    start: '17',
    end: '17.25',
    basis: 'heard',
    raters: '1',
  })
  expect(labels[1].label).toBe("'=1|2")
  const splits = table(out, 'splits.csv')
  expect(splits.map(({ split }) => split)).toEqual(['train', 'validation', 'test'])
  for (const row of labels)
    expect(row).toMatchObject(splits.find(({ source }) => source === row.source))
  const features = table(out, 'features.csv')
  expect(features.map(({ file }) => file)).toEqual(labels.map(({ file }) => file))
  // The last is of the night that was removed.
  expect(FEATURE_NAMES.filter((name) => !Number.isFinite(parseFloat(features[11][name])))).toEqual(
    [],
  )
  expect(readFileSync(join(out, 'README.md'), 'utf8')).toMatch(
    /12 clips from 3 nights[^]*synthetic[^]*\| =1\\\|2 \|/,
  )
})

test('every file has its checksum, and none has a name, a note, a date or a path', () => {
  const { SHA256SUMS, ...files } = filesIn(out)
  expect(String(SHA256SUMS).trim().split('\n').sort()).toEqual(
    Object.entries(files)
      .map(([name, bytes]) => `${sha256(bytes)}  ${name}`)
      .sort(),
  )
  for (const [name, bytes] of Object.entries(files)) {
    const text = name + bytes.toString('latin1')
    expect(text).not.toMatch(/Pseudonym|Dr Ada|Secret|\d{4}-\d\d-\d\d|stertor-test/)
    expect(text).not.toContain(nightId(1))
  }
  expect(files['clips/0000000.wav']).toHaveLength(44 + 2 * 4000)
})

test('it is the same again, from the cache or past a damaged one', async () => {
  const [cache] = readdirSync(setsFolder(library)).filter((name) => name.includes('.sound-'))
  const path = join(setsFolder(library), cache)
  writeFileSync(path, readFileSync(path).fill(7, 100, 120))
  const again = folder()
  await exportTo(again)
  expect(filesIn(again).SHA256SUMS).toEqual(filesIn(out).SHA256SUMS)
})

test('one switch leaves `other` out of every file', async () => {
  const path = join(folder(), 'new')
  expect(await exportTo(path, true)).toEqual({ clips: 6, leftOut: 6, patients: 3 })
  const kept = table(out, 'labels.csv').filter(({ label }) => label !== 'other')
  const names = kept.map(({ file }) => file)
  expect(table(path, 'labels.csv')).toEqual(kept)
  expect(table(path, 'features.csv').map(({ file }) => file)).toEqual(names)
  expect(
    Object.keys(filesIn(path))
      .filter((name) => name.endsWith('.wav'))
      .sort(),
  ).toEqual(names)
})

test('a folder in use is refused, and a cancelled export leaves what it found', async () => {
  const place = folder()
  const cancelled = (path) => exportTo(path, false, cancelledAt('Writing the clips'))
  await expect(cancelled(join(place, 'a', 'b'))).rejects.toThrow('Cancelled')
  await expect(cancelled(place)).rejects.toThrow('Cancelled')
  expect(readdirSync(place)).toEqual([])
  writeFileSync(join(place, 'labels.csv'), 'mine')
  await expect(exportTo(place)).rejects.toThrow('not empty')
  expect(filesIn(place)).toEqual({ 'labels.csv': Buffer.from('mine') })
})

test('an export imports as a set, sample for sample', async () => {
  const elsewhere = open()
  const imported = readSet(elsewhere, (await importSet(elsewhere, 'Clips', out, UNWATCHED)).id)
  const essence = ({ members }) => members.map((member) => [member.class, member.soundHash])
  expect(essence(imported)).toEqual(essence(readSet(library, set.id)))
  expect(imported.counts.patients).toEqual(['patient-001', 'patient-002', 'patient-003'])
  expect(readMemberSound(elsewhere, imported.id, 5)).toEqual(readMemberSound(library, set.id, 5))
})

test.each([
  ['a.wav,snore,P\n./a.wav,other,P', 'twice'],
  ['a.wav,snore,P\nb.wav,other,P', 'b.wav: there is no such file'],
  [`a.wav,${'x'.repeat(101)},P`, 'longer than'],
])('a list with %j makes no set', async (rows, message) => {
  const [place, elsewhere] = [folder(), open()]
  writeFileSync(join(place, 'a.wav'), readFileSync(join(out, 'clips/0000000.wav')))
  writeFileSync(join(place, 'labels.csv'), `file,label,source\n${rows}`)
  await expect(importSet(elsewhere, 'Clips', place, UNWATCHED)).rejects.toThrow(message)
  expect([listSets(elsewhere), existsSync(setsFolder(elsewhere))]).toEqual([[], false])
})
