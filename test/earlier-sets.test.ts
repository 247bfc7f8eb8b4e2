import { unzipSync } from 'fflate'
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, expect, test } from 'vitest'
import { UNWATCHED } from '../src/library/job'
import { applyModel, readModelProposals } from '../src/library/models/apply-model'
import { findModel, readEvaluation } from '../src/library/models/models'
import { exportSet } from '../src/library/sets/export-set'
import { findSet, readSet } from '../src/library/sets/sets'
import { STARTS, addNight, classAt, freeze, nightId } from './labelled-nights'
import { scratchLibraries } from './libraries'

const { folder, open } = scratchLibraries()
let library

beforeAll(() => {
  const place = folder()
  mkdirSync(join(place, 'sets'))
  const files = unzipSync(readFileSync(new URL('fixtures/version-2/library.zip', import.meta.url)))
  for (const [name, bytes] of Object.entries(files)) writeFileSync(join(place, name), bytes)
  library = open(place)
})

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
