import { Command } from 'commander'
import { existsSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterEach, beforeAll, describe, expect, test, vi } from 'vitest'
import { scratchLibraries } from './libraries'
import { addMeasuredNight } from './measured-nights'
import { TYPICAL_AHIS } from './severity-features'
import { addSeverityCommands } from '../src/cli/commands/severity'
import { CancelledError } from '../src/core/errors'
import { linearSyncMap } from '../src/core/time/sync-map'
import { UNWATCHED } from '../src/library/job'
import { soundPath } from '../src/library/store/study-files'
import { writeContents } from '../src/library/store/study-rows'
import { changePatient, setManualSync } from '../src/library/studies/studies'
import { severityCohort } from '../src/library/severity/cohort'
import { estimateSeverity } from '../src/library/severity/estimate'
import {
  SEVERITY_MODEL_FILE,
  readSeverityModel,
  readStoredModel,
  writeStoredModel,
} from '../src/library/severity/model-file'
import { FEATURES_FILE, nightFeatures } from '../src/library/severity/night-features'
import { trainSeverity } from '../src/library/severity/train'

const { open } = scratchLibraries()

function watched() {
  const controller = new AbortController()
  const shares = []
  return { shares, controller, signal: controller.signal, report: (_, share) => shares.push(share) }
}

describe('a night’s features', () => {
  let library, folder
  const measure = async (job = watched()) => ({
    ...(await nightFeatures(library, 'n', job)),
    isMade: job.shares.length > 0,
  })

  beforeAll(() => {
    library = open()
    addMeasuredNight(library, 'n', { duration: 960 })
    folder = library.studyFolder('n')
    rmSync(join(folder, FEATURES_FILE))
    const breath = Int16Array.from(
      { length: 64_000 },
      (_, i) => (i < 16_000 ? 900 : 9) * Math.sin(i / 4),
    )
    writeFileSync(soundPath(folder), Buffer.concat(Array(240).fill(Buffer.from(breath.buffer))))
  })

  test('a cancelled job keeps nothing', async () => {
    const job = watched()
    job.controller.abort()
    await expect(measure(job)).rejects.toThrow(CancelledError)
    expect(existsSync(join(folder, FEATURES_FILE))).toBe(false)
  })

  test('they are made once, and again for a new hypnogram, a new sync or a damaged file', async () => {
    const first = await measure()
    expect(first).toMatchObject({ isMade: true, features: { scope: 'whole night', seconds: 960 } })
    expect(await measure()).toEqual({ ...first, isMade: false })

    const stages = [{ stage: 'N2', start: 30, end: 930 }]
    writeContents(library.db, 'n', { psg: { duration: 960, events: [], stages } })
    expect((await measure()).features.scopeNote).toContain('uncertain')
    setManualSync(library, 'n', linearSyncMap(960, 0))
    expect(await measure()).toMatchObject({
      isMade: true,
      features: { scope: 'N2 and N3', seconds: 900 },
    })
    setManualSync(library, 'n', linearSyncMap(960, 10))
    expect((await measure()).isMade).toBe(true)

    truncateSync(join(folder, FEATURES_FILE), 100)
    truncateSync(soundPath(folder), 1000)
    await expect(measure()).rejects.toThrow(/sound.s16: it is cut short/)
  })
})

test('too few patients are refused, with how many are missing', async () => {
  const library = open()
  for (const i of [1, 2, 3])
    addMeasuredNight(library, `n${i}`, { ahi: 10, patient: i < 3 ? 'twice' : 'once' })
  await expect(trainSeverity(library, {}, UNWATCHED)).rejects.toThrow(
    'import 5 more normal, 3 more mild, 5 more moderate, 5 more severe.',
  )
  expect(await estimateSeverity(library, 'n1', UNWATCHED)).toBeNull()
})

describe('a trained library', () => {
  let library, model, path, saved
  const job = watched()
  const estimate = (id) => estimateSeverity(library, id, UNWATCHED)

  beforeAll(async () => {
    library = open()
    for (let i = 0; i < 20; i++) addMeasuredNight(library, `n${i}`, { ahi: TYPICAL_AHIS[i % 4] })
    addMeasuredNight(library, 'new30', { soundsLike: 22 })
    addMeasuredNight(library, 'again31', { soundsLike: 45, patient: 'n0' })
    addMeasuredNight(library, 'demo32', { ahi: 10, synthetic: true })
    addMeasuredNight(library, 'silent33', { ahi: 2, inaudible: [{ start: 0, end: 3600 }] })
    model = await trainSeverity(library, {}, job)
    path = join(library.folder, SEVERITY_MODEL_FILE)
    saved = readFileSync(path, 'utf8')
  })
  afterEach(() => writeFileSync(path, saved))

  test('the model is kept, and says which nights it left out', () => {
    expect(readSeverityModel(library)).toEqual(model)
    expect(model.evaluation.nested.accuracy.of).toBe(20)
    expect(Object.fromEntries(model.leftOut.map(({ study, reason }) => [study, reason]))).toEqual({
      new30: expect.stringContaining('no scoring'),
      again31: expect.stringContaining('no scoring'),
      demo32: expect.stringContaining('It is synthetic'),
      silent33: expect.stringContaining('cannot be heard'),
    })
    expect(model.warnings.join(' ')).toContain(
      'per hour of recording, and so too low, in 20 nights',
    )
    expect(severityCohort(library, 'synthetic').patients).toEqual({
      normal: 0,
      mild: 1,
      moderate: 0,
      severe: 0,
    })
    expect(job.shares).toEqual(job.shares.toSorted((a, b) => a - b))
    expect(job.shares.at(-1)).toBeGreaterThan(0.9)
  })

  test('a new patient gets a class, with the nested accuracy', async () => {
    expect(await estimate('new30')).toMatchObject({
      severity: 'moderate',
      patientInTraining: false,
      model: { id: model.id, scores: model.evaluation.nested },
    })
  })

  test('a patient who was trained on never meets the final model', async () => {
    const stored = readStoredModel(library)
    const alwaysMild = [{ classes: [1, 2], weights: [], bias: 1 }]
    writeStoredModel(library, { ...stored, classifier: { ...stored.classifier, svm: alwaysMild } })
    expect((await estimate('new30')).severity).toBe('mild')
    for (const { study, heldOut } of model.evaluation.nights) {
      expect(await estimate(study)).toMatchObject({ severity: heldOut, patientInTraining: true })
    }
    expect(await estimate('again31')).toMatchObject({ severity: 'severe', patientInTraining: true })
  })

  test('a new name does not hide a patient, and two names joined give no class', async () => {
    changePatient(library, 'n3', 'renamed')
    expect((await estimate('n3')).patientInTraining).toBe(true)
    changePatient(library, 'n2', 'renamed')
    expect(await estimate('n3')).toMatchObject({
      severity: null,
      reason: expect.stringContaining('names'),
    })
  })

  test('silence, a synthetic night and an outdated model give a reason and no class', async () => {
    const withheld = (why) => ({ severity: null, reason: expect.stringContaining(why) })
    expect(await estimate('silent33')).toMatchObject(withheld('cannot be heard'))
    expect(await estimate('demo32')).toMatchObject(withheld('is synthetic'))
    writeStoredModel(library, { ...readStoredModel(library), featureVersion: 0 })
    expect(await estimate('new30')).toMatchObject(withheld('Train it again'))
  })

  test('a damaged model is not used, and a newer one is not replaced', async () => {
    writeFileSync(path, saved.replace('"bias":', '"bias":1,"was":'))
    expect(() => readSeverityModel(library)).toThrow(/severity-model.json: it is damaged/)
    writeFileSync(path, '{"version":2}')
    await expect(trainSeverity(library, {}, UNWATCHED)).rejects.toThrow('newer Stertor')
  })

  test('the commands print the model, the features and a class', async () => {
    const log = vi.spyOn(console, 'log').mockImplementation(() => {})
    const warn = vi.spyOn(console, 'error').mockImplementation(() => {})
    const run = async (...args) => {
      const program = new Command()
      addSeverityCommands(program)
      await program.parseAsync([...args, '--library', library.folder], { from: 'user' })
      return log.mock.lastCall[0]
    }
    expect(await run('severity', 'new30')).toContain('Moderate. This is not a diagnosis.')
    expect(JSON.parse(await run('severity', 'silent33', '--json')).screensPositive).toBeNull()
    expect(await run('severity-model')).toMatch(/Nested +\d+% \(\d+ of 20/)
    expect(await run('severity-nights')).toMatch(/demo32 .* It is synthetic/)
    const { features } = JSON.parse(await run('severity-features', 'n1', '--json'))
    expect(features.cyclic.magnitudes).toHaveLength(54 * 889)
    for (const spy of [log, warn]) spy.mockRestore()
  })

  test('cancelling leaves the earlier model', async () => {
    changePatient(library, 'n2', 'n2')
    const cancelled = watched()
    cancelled.report = (_, share) => share > 0 && cancelled.controller.abort()
    await expect(trainSeverity(library, { seed: 2 }, cancelled)).rejects.toThrow(CancelledError)
    expect(readFileSync(path, 'utf8')).toBe(saved)
  })
})
