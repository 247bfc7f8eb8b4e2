import { expect, test } from 'vitest'
import { addNight, nightId } from '../../../test/labelled-nights'
import { scratchLibraries } from '../../../test/libraries'
import { linearSyncMap } from '../../core/time/sync-map'
import { changePatient, saveEdits, setManualSync } from '../studies/studies'
import { cached } from './study-caches'
import { readStudySummary } from './study-rows'

const { open } = scratchLibraries()
const ID = nightId(1)

test('a cache outlasts labels on another night, and none on its own, also while it is made', () => {
  const library = open()
  const desks = [1, 2].map((number) => addNight(library, number))
  const app = open(library.folder)
  const labelling = (number) => () => {
    saveEdits(app, nightId(number), [desks[number - 1].label('Bo', 1, 'other')])
    return `beside night ${number}`
  }
  expect([1, 2, 1].map((number) => cached(library, ID, 'cohort', labelling(number)))).toEqual([
    'beside night 1',
    'beside night 2',
    'beside night 2',
  ])
})

test.each([
  ['patient', (library) => changePatient(library, ID, 'Another')],
  ['sync', (library) => setManualSync(library, ID, linearSyncMap(20, 3))],
  [
    'proposals',
    ({ db }) => db.exec("REPLACE INTO model_proposals SELECT id, 'm', '[]' FROM studies"),
  ],
  ['model', ({ db }) => db.exec('DELETE FROM models')],
])('a change of the %s clears the night’s caches, and leaves its line in the list', (_, change) => {
  const library = open()
  addNight(library, 1, { rater: null })
  library.db.exec(`INSERT INTO models VALUES ('m', '', 0, '', '{}', NULL, NULL, '');
    INSERT INTO model_proposals SELECT id, 'm', '[]' FROM studies`)
  cached(library, ID, 'cohort', () => 'before')
  change(library)
  expect(cached(library, ID, 'cohort', () => 'after')).toBe('after')
  expect(readStudySummary(library.db, ID)).toMatchObject({ episodes: 18, labelled: 0 })
})
