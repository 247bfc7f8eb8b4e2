import { join } from 'node:path'
import { beforeAll, expect, test } from 'vitest'
import { stertor, stertorJson } from './command-line'
import { addNight } from './labelled-nights'
import { scratchLibraries } from './libraries'
import { writeSmallNight } from './small-night'

const { folder, open } = scratchLibraries()
let where

const json = (...args) => stertorJson(...args, ...where)
const text = async (...args) => (await stertor(...args, ...where)).stdout

beforeAll(async () => {
  const library = open()
  for (const number of [1, 2, 3]) addNight(library, number)
  where = ['--library', library.folder]
  await json('set', 'freeze', 'Snores')
})

test('a choice is counted, frozen, compared, exported, imported and removed', async () => {
  const choice = ['--patient', 'Pseudonym 2', '--min-snr', '13', '--even']
  expect(await text('set', 'count', ...choice)).toMatch(/Pseudonym 2 +2 +2 +4\n[^]*keeps 4 of 6/)
  expect(await json('set', 'freeze', 'Snores', ...choice)).toMatchObject({ version: 2 })
  expect(await text('set', 'compare', 'Snores@1', 'Snores')).toContain('0 added, 50 removed')
  expect((await json('set', 'show', 'Snores')).members).toHaveLength(4)
  const out = folder()
  expect(await json('set', 'export', 'Snores', '--out', out, '--no-other')).toMatchObject({
    clips: 2,
  })
  await json('set', 'import', out, '--name', 'Clips')
  await json('set', 'remove', 'Snores')
  expect(await text('sets')).toMatch(/Clips@1 +2 +1 .*\n.*Snores@1 +54 +3 \S*\s*\S+\n$/)
})

test.each([
  [['set', 'count', '--rater', 'Ada'], 1, 'no rater "Ada". It has: Dr Ada.'],
  [['set', 'count', '--origin', 'heard,model'], 2, 'heard, bulk, proposal'],
  [['set', 'show', 'Snores@7'], 1, 'no set "Snores@7"'],
  [['model', 'show', 'None'], 1, 'no model "None"'],
  [['model', 'proposals', '111111111111'], 1, 'No model has been applied'],
])('%j ends with status %i and one message', async (args, status, message) => {
  expect(await stertor(...args, ...where)).toEqual({
    status,
    stdout: '',
    stderr: expect.stringContaining(message),
  })
})

test('a model says the same of a night in a library, and of its files in none', async () => {
  const trained = await json('model', 'train', 'Snores@1', '--method', 'thesis', '--name', 'First')
  expect(trained.summary.settings).toEqual({ method: 'thesis', seed: 1, falseAlarmRule: true })
  expect(await text('models')).toMatch(/First +thesis +Snores, version 1 +[\d.]+, leave-one/)
  const file = join(folder(), 'model.json')
  await json('model', 'export', 'First', '--out', file)

  const { sound } = writeSmallNight(folder())
  const { study } = await json('import', sound)
  const applied = await json('model', 'apply', 'First', study)
  const analysed = await stertorJson('analyze', sound, '--model', file)
  expect(applied.episodes.length).toBeGreaterThan(10)
  expect(analysed.episodes).toMatchObject(
    applied.episodes.map(({ start, class: name, probabilities: { snore, other } }) => ({
      start,
      class: name,
      probabilities: { snore: expect.closeTo(snore, 3), other: expect.closeTo(other, 3) },
    })),
  )
  expect(await json('model', 'withdraw', study)).toEqual({ withdrawn: true })
})
