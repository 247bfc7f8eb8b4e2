import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { gunzipSync } from 'node:zlib'
import { describe, expect, test } from 'vitest'
import { mergeBundle } from '../src/library/bundles/merge-bundle'
import { UNWATCHED } from '../src/library/job'
import { readSettings } from '../src/library/store/settings'
import { listStudies, openStudy, saveEdits } from '../src/library/studies/studies'
import { deskAt, scratchLibraries } from './libraries'

const { folder, open } = scratchLibraries()

describe.each(['version-1'])('%s', (version) => {
  const fixture = (name) => readFileSync(new URL(`fixtures/${version}/${name}`, import.meta.url))
  const { study: id, edits, episodes } = JSON.parse(fixture('expected.json'))

  function unpacked(name) {
    const place = folder()
    writeFileSync(join(place, name), gunzipSync(fixture(`${name}.gz`)))
    return place
  }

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

  test('the library opens with all its work, and takes more', () => {
    expectTheNight(open(unpacked('library.sqlite')))
  })

  test('the bundle merges with all its work', async () => {
    const library = open()
    await mergeBundle(library, join(unpacked('night.stertor'), 'night.stertor'), UNWATCHED)
    expectTheNight(library)
  })
})
