import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, expect, test, vi } from 'vitest'
import {
  STARTS,
  addNight,
  cancelledAt,
  classAt,
  freeze,
  nightId,
} from '../../../test/labelled-nights'
import { scratchLibraries } from '../../../test/libraries'
import { measureFeatures } from '../../core/models/measure'
import { defaultSettings } from '../../core/models/settings'
import { UNWATCHED } from '../job'
import { exploreSet } from '../sets/explore-set'
import { readSet, removeSet } from '../sets/sets'
import { tracePatient } from '../storage/erase-patient'
import { changePatient, openStudy, removeStudy } from '../studies/studies'
import { applyModel, readModelProposals, removeModelProposals } from './apply-model'
import {
  exportModel,
  importModel,
  listModels,
  readEvaluation,
  readModel,
  removeModel,
} from './models'
import { similarSounds } from './similar-sounds'
import { runExperiment, trainModel } from './train-model'

vi.mock('../../core/models/measure', { spy: true })

const { folder, open } = scratchLibraries()
const PATIENTS = ['Pseudonym 1', 'Pseudonym 2', 'Pseudonym 3']
const NEW_NIGHT = nightId(4)
/** The nine episodes from 10 s on. */
const HALF = { minSnrDb: 10 }
let library, set, model

const train = (where, { id }, settings = {}, job = UNWATCHED) =>
  trainModel(where, id, { ...defaultSettings('thesis'), ...settings }, undefined, job)

function fileOf(where, { id }) {
  const path = join(folder(), 'Ward model.json')
  exportModel(where, id, path)
  return path
}

beforeAll(async () => {
  library = open()
  for (const number of [1, 2, 3]) addNight(library, number)
  addNight(library, 4, { rater: null })
  set = await freeze(library, HALF)
  model = await train(library, set)
})

test('training leaves each patient out, and each result leads back to its episode', () => {
  expect(model).toMatchObject({
    set: { id: set.id },
    notEvaluated: null,
    summary: { set: { hash: set.hash } },
  })
  const evaluation = readEvaluation(library, model.id, 'leave-one-patient-out')
  expect(evaluation).toMatchObject({ seenPatient: false, balancedAccuracy: 1 })
  expect(evaluation.byPatient.map(({ patient }) => patient)).toEqual(PATIENTS)
  const { members } = readSet(library, set.id)
  expect(evaluation.outcomes).toHaveLength(members.length)
  for (const { id, place, patient, class: name, fold } of evaluation.outcomes) {
    expect(members[id]).toMatchObject({ place, patient, class: name })
    expect(evaluation.folds[fold].testedPatients).toEqual([patient])
  }
})

test('a further experiment and a projection measure nothing again', async () => {
  measureFeatures.mockClear()
  const evaluation = await runExperiment(
    library,
    model.id,
    { scheme: 'everyone', foldCount: 2 },
    UNWATCHED,
  )
  expect(evaluation.seenPatient).toBe(true)
  expect(readEvaluation(library, model.id, 'everyone')).toEqual(evaluation)
  const options = { method: 'default', seed: 1, clusterCount: 2 }
  const { points } = await exploreSet(library, set.id, options, UNWATCHED)
  expect(new Set(points.map((point) => `${point.class} ${point.cluster}`))).toEqual(
    new Set(['snore 0', 'other 1']),
  )
  expect(points[11]).toMatchObject({
    id: 11,
    patient: PATIENTS[1],
    place: { study: nightId(2), episodeId: 'e192000' },
  })
  expect(measureFeatures).not.toHaveBeenCalled()
})

test('the same hash gives the same model, under other names and without the nights', async () => {
  const elsewhere = open()
  for (const number of [3, 2, 1]) addNight(elsewhere, number, { patient: `Other ${9 - number}` })
  const same = await freeze(elsewhere, HALF)
  removeStudy(elsewhere, nightId(1))
  // Two patients prove to be one.
  changePatient(elsewhere, nightId(2), 'Other 6')
  const again = await train(elsewhere, same)
  const text = readFileSync(fileOf(elsewhere, again), 'utf8')
  expect(text).toBe(readFileSync(fileOf(library, model), 'utf8'))
  expect(text).not.toMatch(/Pseudonym|Other \d/)
  const { seenPatient, warnings } = readEvaluation(elsewhere, again.id, 'leave-one-patient-out')
  expect([seenPatient, warnings[0]]).toEqual([true, expect.stringContaining('Other 7 and Other 6')])
})

test('one patient gives a model, and says how many an evaluation needs', async () => {
  const alone = await freeze(library, { ...HALF, patients: [PATIENTS[0]] }, 'Alone')
  const { id, evaluations, notEvaluated } = await train(library, alone, defaultSettings())
  // This time from the cache.
  expect((await train(library, alone, defaultSettings())).id).toBe(id)
  expect([evaluations, notEvaluated]).toEqual([[], expect.stringMatching(/\d+ .*patients/)])
  const dependants = async (patient) => {
    const { sets, models } = (await tracePatient(library, patient, UNWATCHED)).holders
    return [sets.length, models.length]
  }
  expect(await Promise.all([PATIENTS[0], PATIENTS[1], 'Pseudonym 4'].map(dependants))).toEqual([
    [2, 2],
    [1, 1],
    [0, 0],
  ])

  expect(() => removeSet(library, alone.id)).toThrow('"Alone 1, default"')
  removeSet(library, alone.id, true)
  expect(await dependants(PATIENTS[0])).toEqual([1, 2])
  await expect(runExperiment(library, id, {}, UNWATCHED)).rejects.toThrow('not in this library')
  await applyModel(library, id, nightId(1), UNWATCHED)
  expect(readModelProposals(library, nightId(1)).seenPatient).toBe(true)
  expect(await similarSounds(library, nightId(1), { start: 1, end: 1.25 })).toEqual([])
  removeModel(library, id)
  expect(readModelProposals(library, nightId(1))).toBeNull()
})

test('too few examples are refused before any is measured', async () => {
  const few = await freeze(library, { patients: ['Pseudonym 3'], minSnrDb: 15 }, 'Few')
  measureFeatures.mockClear()
  await expect(train(library, few)).rejects.toThrow(/at least \d+ more/)
  expect(measureFeatures).not.toHaveBeenCalled()
})

test('a cancelled training adds no model', async () => {
  const controller = new AbortController()
  const job = { signal: controller.signal, report: (_, share) => share > 0.6 && controller.abort() }
  await expect(train(library, set, { seed: 2 }, job)).rejects.toThrow('Cancelled')
  expect(listModels(library)).toEqual([readModel(library, model.id)])
})

test('applying a model adds proposals, which can be taken away, and touches no label', async () => {
  const before = openStudy(library, nightId(2))
  const cancelled = applyModel(library, model.id, NEW_NIGHT, cancelledAt('Measuring the episodes'))
  await expect(cancelled).rejects.toThrow('Cancelled')
  expect(readModelProposals(library, NEW_NIGHT)).toBeNull()

  expect(await applyModel(library, model.id, NEW_NIGHT, UNWATCHED)).toEqual({
    episodes: 18,
    warnings: [],
  })
  const proposals = readModelProposals(library, NEW_NIGHT)
  expect(proposals).toMatchObject({ model: { name: 'Snores 1, thesis' }, seenPatient: false })
  expect(proposals.episodes.map((episode) => episode.class)).toEqual(STARTS.map(classAt))
  expect(proposals.episodes[2].probabilities[proposals.classes.indexOf('other')]).toBeGreaterThan(
    0.5,
  )
  changePatient(library, NEW_NIGHT, PATIENTS[0])
  expect(readModelProposals(library, NEW_NIGHT).seenPatient).toBe(true)

  const { warnings } = await applyModel(library, model.id, nightId(2), UNWATCHED)
  expect(warnings).toEqual([expect.stringContaining('trained on this patient')])
  expect(openStudy(library, nightId(2))).toEqual(before)
  expect([1, 2].map(() => removeModelProposals(library, NEW_NIGHT))).toEqual([true, false])
})

test('similar sounds are of the same kind, and never the episode itself, however it is cut', async () => {
  await applyModel(library, model.id, nightId(2), UNWATCHED)
  for (const [start, end] of [
    [12, 12.25],
    [12, 12.249],
    [13, 13.25],
  ]) {
    const similar = await similarSounds(library, nightId(2), { start, end })
    expect(similar.map((member) => member.class)).toEqual(Array(5).fill(classAt(start)))
    expect(similar.map(({ memberId }) => memberId)).not.toContain(start - 1)
  }
})

test('a model file keeps its id in another library, which cannot tell whom it has heard', async () => {
  const elsewhere = open()
  addNight(elsewhere, 1)
  const path = fileOf(library, model)
  for (let i = 0; i < 2; i++) importModel(elsewhere, path)
  expect(listModels(elsewhere)).toMatchObject([{ id: model.id, name: 'Ward model', set: null }])
  await applyModel(elsewhere, model.id, nightId(1), UNWATCHED)
  expect(readModelProposals(elsewhere, nightId(1)).seenPatient).toBeNull()
})
