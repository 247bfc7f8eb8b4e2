import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { gunzipSync } from 'node:zlib'
import { beforeAll, expect, test } from 'vitest'
import { UNWATCHED } from '../src/library/job'
import { applyModel, readModelProposals } from '../src/library/models/apply-model'
import { findModel, readEvaluation } from '../src/library/models/models'
import { exportSet } from '../src/library/sets/export-set'
import { findSet, readSet } from '../src/library/sets/sets'
import { stertorJson } from './command-line'
import { fixture, unzipInto } from './earlier-files'
import { STARTS, addNight, classAt, freeze, nightId } from './labelled-nights'
import { scratchLibraries } from './libraries'

const { folder, open } = scratchLibraries()
let library

beforeAll(() => void (library = open(unzipInto(folder(), 'version-2/library.zip'))))

test('a set of version 2 is whole, and the same choice still has its hash', async () => {
  const set = readSet(library, findSet(library, 'Snores@1').id)
  expect(set.members[0]).toMatchObject({ patient: 'Pseudonym 1', labels: [{ rater: 'Dr Ada' }] })
  const exported = await exportSet(library, set.id, folder(), { withoutOther: false }, UNWATCHED)
  expect(exported).toEqual({ clips: 18, leftOut: 0, patients: 3 })
  for (const number of [1, 2, 3]) addNight(library, number)
  expect(await freeze(library, set.query)).toMatchObject({ version: 2, hash: set.hash })
})

test('a model of version 2 has its evaluation, and classes a new night', async () => {
  const { id } = findModel(library, 'First')
  expect(readEvaluation(library, id, 'leave-one-patient-out').outcomes).toHaveLength(18)
  addNight(library, 4, { rater: null })
  await applyModel(library, id, nightId(4), UNWATCHED)
  const { episodes } = readModelProposals(library, nightId(4))
  expect(episodes.map((episode) => episode.class)).toEqual(STARTS.map(classAt))
})

test('an exported set of version 1 is imported, and a model’s file of version 1 classes its clips', async () => {
  const [set, model] = [unzipInto(folder(), 'version-3/set.zip'), join(folder(), 'model.json')]
  writeFileSync(model, gunzipSync(fixture('version-3/model.json.gz')))
  await stertorJson('set', 'import', set, '--name', 'Clips', '--library', library.folder)
  const hashesOf = (name) =>
    readSet(library, findSet(library, name).id)
      .members.filter((member) => member.class === 'snore')
      .map(({ soundHash }) => soundHash)
  expect(hashesOf('Clips').sort()).toEqual(hashesOf('Snores@1').sort())
  const { clips } = await stertorJson(
    'classify',
    '--model',
    model,
    '--clips',
    join(set, 'labels.csv'),
  )
  expect(clips.map((clip) => clip.class)).toEqual(Array(9).fill('snore'))
})
