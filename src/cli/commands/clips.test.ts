import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, expect, test } from 'vitest'
import { stertor, stertorJson } from '../../../test/command-line'
import { flutteringNoise } from '../../../test/examples'
import { scratchFolders } from '../../../test/scratch'
import { wavBytes } from '../../../test/small-night'
import { UNWATCHED } from '../../library/job'
import { decodeClips } from '../../library/clips/decode-clips'

const folder = scratchFolders()()
const at = (name) => join(folder, name)
function written(name, content) {
  writeFileSync(at(name), content)
  return at(name)
}

const clips = Array.from({ length: 16 }, (_, i) => {
  const file = i === 0 ? '-i "odd", name.wav' : `${i}.wav`
  written(file, wavBytes([flutteringNoise(i % 2 ? 0 : 40 + i, 0.25, i)]))
  return { file, label: i % 2 ? '__proto__' : 'loud snore', source: `S${i >> 2}` }
})
const quoted = (text) => `"${text.replaceAll('"', '""')}"`
const lines = clips.map(({ file, label, source }) => `${source},x,${quoted(file)},${label}`)
const list = (name, rows) => written(name, ['\uFEFFSource,note,file,label', ...rows].join('\r\n'))
const taught = list('taught.csv', lines.slice(0, 12))
const model = at('model.json')

beforeAll(() => stertorJson('train', '--clips', taught, '--out', model))

test('a trained model classifies new clips from a list of files alone', async () => {
  const fresh = clips.slice(12)
  const files = written('files.csv', ['file', ...fresh.map(({ file }) => file)].join('\n'))
  const answer = await stertorJson('classify', '--model', model, '--clips', files)
  expect(answer.clips).toMatchObject(fresh.map(({ file, label }) => ({ file, class: label })))
  expect(Object.keys(answer.clips[0].probabilities)).toEqual(['__proto__', 'loud snore'])
})

test('the model names its set and settings, and the order of the list changes nothing', async () => {
  const trained = async (rows) => {
    const args = ['--clips', list('set.csv', rows), '--method', 'thesis', '--seed', '7']
    await stertorJson('train', ...args, '--out', at('thesis.json'))
    return readFileSync(at('thesis.json'), 'utf8')
  }
  const text = await trained(lines)
  expect(JSON.parse(text)).toMatchObject({
    set: { name: 'set.csv', hash: expect.stringMatching(/^[0-9a-f]{64}$/) },
    settings: { method: 'thesis', seed: 7 },
  })
  expect(text).not.toContain(folder)
  expect(await trained(lines.toReversed())).toBe(text)
})

test('evaluate keeps each source in one fold', async () => {
  const args = ['--clips', list('all.csv', lines), '--method', 'thesis', '--folds', '2']
  const { folds, outcomes } = await stertorJson('evaluate', ...args)
  expect(folds.flatMap((fold) => fold.testedPatients).sort()).toEqual(['S0', 'S1', 'S2', 'S3'])
  expect(outcomes).toHaveLength(16)
})

test('clips come back in their order, across runs of ffmpeg', async () => {
  const many = Array.from({ length: 50 }, (_, i) => ({
    path: written(`length-${i}.wav`, wavBytes([new Float32Array(100 + i)])),
  }))
  const lengths = []
  for await (const { pcm } of decodeClips(many, UNWATCHED)) lengths.push(pcm.length)
  expect(lengths).toEqual(many.map((_, i) => 100 + i))
})

async function refusal(...args) {
  const { status, stdout, stderr } = await stertor(...args)
  expect([status, stdout]).toEqual([1, ''])
  return stderr
}

test.each([
  ['no source', () => written('a.csv', 'file,label\n1.wav,a'), 'a.csv: it has no column "source"'],
  ['an empty cell', () => list('b.csv', [lines[1], 'S0,x,2.wav,']), 'line 3 has no label'],
  ['no rows', () => list('c.csv', []), 'it lists no clips'],
  ['too few', () => list('d.csv', lines.slice(0, 4)), 'd.csv: training needs at least 2 classes'],
  ['a lost clip', () => list('e.csv', [...lines, 'S,,gone.wav,a']), 'gone.wav: there is no such'],
  [
    'a clip that is no sound',
    () => list('f.csv', [lines[0], 'S,,f.csv,a', ...lines]),
    'f.csv: it cannot be read as sound',
  ],
])('a list with %s gets one message, and no model', async (_, make, message) => {
  expect(await refusal('train', '--clips', make(), '--out', at('none.json'))).toContain(message)
  expect(existsSync(at('none.json'))).toBe(false)
})

test('the model does not take the place of its list', async () => {
  expect(await refusal('train', '--clips', taught, '--out', taught)).toContain('the list of clips')
})

test.each([
  ['is not a Stertor model', (json) => delete json.format],
  ['newer Stertor', (json) => json.version++],
  ['newer Stertor', (json) => json.features.version++],
  ['Train it again from its set', (json) => json.features.version--],
  ['damaged', (json) => json.fitted.hearing.forest[0][5].leaves.pop()],
  ['damaged', (json) => json.fitted.hearing.scaler.means.pop()],
  ['damaged', (json) => json.classes.push('third')],
])('a model file is refused: %s', async (message, spoil) => {
  const json = JSON.parse(readFileSync(model, 'utf8'))
  spoil(json)
  const spoilt = written('spoilt.json', JSON.stringify(json))
  expect(await refusal('classify', '--model', spoilt, '--clips', taught)).toContain(message)
})
