import { describe, expect, test } from 'vitest'
import { madeUpExamples, SET } from '../../../test/examples'
import { sum } from '../dsp/statistics'
import { CancelledError } from '../errors'
import { explore } from './explore'
import { modelSchema } from './model'
import { isWhole, predict } from './predict'
import { defaultSettings, METHODS } from './settings'
import { similarSounds } from './similar'
import { train } from './train'

const all = madeUpExamples({ patients: 4, each: 5, spread: 0.5 })
const taught = all.filter(({ patient }) => patient !== 'P3')
const fresh = all.filter(({ patient }) => patient === 'P3')
const saidOf = (model, examples) => examples.map(({ features }) => predict(model, features).class)
const classesOf = (examples) => examples.map((example) => example.class)
const alone = (example) => ({ ...example, features: { ...example.features, context: null } })

describe.each(METHODS)('the %s method', (method) => {
  const settings = defaultSettings(method)

  test('classes a new patient, survives JSON, and comes out the same in any order', async () => {
    const model = await train(taught, settings, SET)
    expect(model).toMatchObject({ set: SET, settings, counts: [15, 15], patientCount: 3 })
    expect(saidOf(model, fresh)).toEqual(classesOf(fresh))
    expect(sum(Object.values(predict(model, fresh[0].features).probabilities))).toBeCloseTo(1, 9)
    expect(modelSchema.parse(JSON.parse(JSON.stringify(model)))).toEqual(model)
    expect(isWhole(model)).toBe(true)
    expect(JSON.stringify(model)).not.toContain('P0')
    expect(await train(taught.toReversed(), settings, SET)).toEqual(model)
  })

  test('learns from three examples a class of one patient, and warns', async () => {
    const few = taught.slice(0, 6)
    const model = await train(few, settings, SET)
    expect(saidOf(model, few)).toEqual(classesOf(few))
    expect(model.warnings).toEqual([expect.stringContaining('one patient')])
  })

  test('reports its progress in order, and stops when the watch throws', async () => {
    const shares = []
    const watch = async (_, share) => {
      shares.push(share)
      if (share > 0.3) throw new CancelledError()
    }
    await expect(train(taught, settings, SET, watch)).rejects.toThrow(CancelledError)
    expect(shares).toEqual(shares.toSorted((a, b) => a - b))
    expect(shares.filter((share) => share > 0.3)).toHaveLength(1)
  })
})

test('too few examples are told how many are needed', async () => {
  const thesis = defaultSettings('thesis')
  await expect(train(taught.slice(0, 5), thesis, SET)).rejects.toThrow(
    'needs at least 2 classes with 3 examples each, and has 3 of "snore", 2 of "other". Label at least 1 more.',
  )
  await expect(train([], thesis, SET)).rejects.toThrow('at least 6 more')
  const model = await train([...taught, { ...fresh[0], class: 'cough' }], thesis, SET)
  expect(model.classes).toEqual(['other', 'snore'])
  expect(model.warnings).toEqual([expect.stringContaining('1 of "cough"')])
})

test('context tells apart what sounds the same, and either side may lack it', async () => {
  const classes = ['snore', 'other', 'post_apnea']
  const nights = madeUpExamples({ patients: 4, classes, alike: ['post_apnea'], inNights: true })
  const [known, unknown] = [nights.slice(0, -24), nights.slice(-24)]
  const model = await train(known, defaultSettings(), SET)
  expect(saidOf(model, unknown)).toEqual(classesOf(unknown))

  const deaf = await train(known.map(alone), defaultSettings(), SET)
  const isOther = (names) => names.map((name) => name === 'other')
  expect(isOther(saidOf(deaf, unknown))).toEqual(isOther(classesOf(unknown)))
  const { features } = unknown[2]
  const withoutNight = predict(model, alone(unknown[2]).features)
  expect(withoutNight).toEqual(predict(deaf, features))
  expect(withoutNight.probabilities.post_apnea).toBeLessThan(0.8)
})

test('exploring puts each class in a cluster of its own, the largest first', async () => {
  const examples = all.filter((example) => example.class === 'snore' || example.patient < 'P2')
  const { points, explained } = await explore(examples, {
    method: 'default',
    seed: 1,
    clusterCount: 2,
  })
  expect(points.map(({ cluster }) => cluster)).toEqual(
    examples.map((example) => Number(example.class === 'other')),
  )
  expect(explained).toHaveLength(10)
  expect(explained[0]).toBeGreaterThan(3 * explained[1])
  await expect(explore(all.slice(0, 2), { method: 'thesis', seed: 1 })).rejects.toThrow('least 3')
})

test('the most similar sound is the sound itself, and then those of its class', () => {
  const found = similarSounds(all[1].features, all, 6)
  expect(found[0]).toMatchObject({ id: all[1].id, distance: 0 })
  expect(classesOf(found)).toEqual(new Array(6).fill('other'))
  expect(similarSounds(all[1].features, [], 6)).toEqual([])
})
