import { readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { gunzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { mergeBundle } from '../src/library/bundles/merge-bundle'
import { UNWATCHED } from '../src/library/job'
import { estimateSeverity } from '../src/library/severity/estimate'
import { MIGRATIONS } from '../src/library/store/migrations'
import { readSettings } from '../src/library/store/settings'
import { listStudies, openStudy, saveEdits } from '../src/library/studies/studies'
import { checkLibrary } from '../src/library/upkeep/check-library'
import { restoreBackup } from '../src/library/upkeep/restore'
import { firstVersionLibrary, fixture, unzipInto } from './earlier-files'
import { deskAt, scratchLibraries } from './libraries'
import { addMeasuredNight } from './measured-nights'

const { folder, open } = scratchLibraries()
const { study: id, edits, episodes } = JSON.parse(fixture('version-1/expected.json'))

function expectTheNight(library) {
  expect(listStudies(library)).toMatchObject([{ id, patient: 'P-1', labelled: 2 }])
  const { sync, psg } = openStudy(library, id).study
  expect(sync.anchors[0]).toEqual({ audio: 0, psg: 12.5 })
  expect(psg.channels.map(({ role }) => role)).toContain('flow')
  expect(readSettings(library).labClasses).toMatchObject([{ id: 'cough' }])

  const desk = deskAt(library, id)
  expect(desk.edits).toMatchObject(edits)
  const { ledger } = desk
  const seen = ledger.episodes.map((episode) => ({
    ...episode,
    labels: ledger.labelsOn(episode.id),
  }))
  expect(seen).toMatchObject(episodes)
  saveEdits(library, id, [desk.redo('Ada')])
  expect(listStudies(library)).toMatchObject([{ labelled: 3 }])
}

test('every version of the library has its fixture', () => {
  expect(readdirSync(new URL('fixtures', import.meta.url))).toEqual(
    expect.arrayContaining(MIGRATIONS.map((_, i) => `version-${i + 1}`)),
  )
})

test('a library of version 1 opens with all its work, takes more, and is whole', async () => {
  const library = open(await firstVersionLibrary(folder()))
  expectTheNight(library)
  expect(await checkLibrary(library.folder, UNWATCHED)).toMatchObject({
    damage: [],
    warnings: [expect.stringContaining('without a checksum')],
  })
})

test('a bundle of version 1 merges with all its work', async () => {
  const [library, path] = [open(), join(folder(), 'night.stertor')]
  writeFileSync(path, gunzipSync(fixture('version-1/night.stertor.gz')))
  await mergeBundle(library, path, UNWATCHED)
  expectTheNight(library)
})

test('a backup of version 1 gives a library of version 3, whose severity model estimates', async () => {
  const backup = unzipInto(folder(), 'version-3/backup.zip')
  const library = open((await restoreBackup(backup, folder(), {}, UNWATCHED)).folder)
  expectTheNight(library)
  const whole = { studies: 1, sets: 1, models: 1, damage: [], warnings: [] }
  expect(await checkLibrary(library.folder, UNWATCHED)).toMatchObject(whole)
  addMeasuredNight(library, 'new30', { soundsLike: 22 })
  expect(await estimateSeverity(library, 'new30', UNWATCHED)).toMatchObject({
    severity: 'moderate',
  })
})
