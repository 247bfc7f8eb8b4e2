// One night in which every text of a user's tries to be something else.
import { parse } from 'csv-parse/sync'
import { stringify } from 'csv-stringify/sync'
import { readFileSync, readdirSync, renameSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { writeSettings } from '../src/library/store/settings'
import { stertor, stertorJson } from './command-line'
import { hostile, hostileFileName } from './hostile-text'
import { scratchLibraries } from './libraries'
import { filesIn, writeSmallNight } from './small-night'

const { folder, open } = scratchLibraries()
const [work, library] = [folder(), open()]
const at = ['--library', library.folder]

/** These clear a terminal, and end an EDF's annotation. */
const CONTROLS = '\x1b[2J\x9b2J\x14'
const [PATIENT, RATER, CLASS] = ['patient', 'rater', 'class'].map(
  (what) => `${hostile(what)}/../../${CONTROLS}`,
)
const NOTE = `${hostile('note')}\n@SUM(1)\t+1;-1`
const EVENT = hostile('event')

let id, night, imported
const start = process.cwd()
afterAll(() => process.chdir(start))

beforeAll(async () => {
  process.chdir(work)
  const small = writeSmallNight(work)
  night = [
    hostileFileName(`\n  Duration: 999:00:00.00${CONTROLS}.wav`),
    hostileFileName(`${CONTROLS}.csv`),
  ]
  renameSync(small.sound, night[0])
  const events = [10, 40, 70].map((time) => [time, 12, time === 10 ? EVENT : 'Apnea'])
  writeFileSync(night[1], stringify([['Start', 'Duration', 'Event'], ...events]))
  imported = await stertor('import', ...at, `--patient=${PATIENT}`, '--offset', '0', '--', ...night)
  id = (await stertorJson('studies', ...at)).studies[0].id

  writeSettings(library, { labClasses: [{ id: CLASS, name: CLASS, meaning: NOTE }] })
  const header = ['class', 'status', 'rater', 'note', 'start_sample', 'end_sample']
  const rows = [RATER, 'Bo'].map((rater) => [CLASS, 'label', rater, NOTE, 16_000, 32_000])
  // A text of which over 1% is control signs is taken for binary.
  writeFileSync('typed.csv', stringify([header, ...rows]) + ' \n'.repeat(500))
  await stertorJson('import-labels', id, 'typed.csv', ...at)
  await stertorJson('set', 'freeze', hostile('set'), ...at)
})

async function written(...args) {
  const path = join(folder(), args.pop())
  await stertorJson(...args, '--out', path, ...at)
  return path
}

test('the library, and a bundle, give each text back as it came', async () => {
  const elsewhere = ['--library', folder()]
  await stertorJson('merge', await written('bundle', id, 'night.stertor'), ...elsewhere)
  for (const place of [at, elsewhere]) {
    expect((await stertorJson('studies', ...place)).studies).toMatchObject([{ patient: PATIENT }])
    expect((await stertorJson('labels', id, ...place)).labels).toContainEqual(
      expect.objectContaining({ rater: RATER, class: CLASS, note: NOTE }),
    )
  }
})

test('ffmpeg takes a file’s name for a name, and no shell sees it', async () => {
  expect((await stertorJson('studies', ...at)).studies[0].duration).toBe(120)
  expect(readdirSync(work).sort()).toEqual([...night, 'events.txt', 'psg.edf', 'typed.csv'].sort())
})

test('no file in the library or in an exported set is named after a text', async () => {
  const set = await written('set', 'export', hostile('set'), 'set')
  const paths = [library.folder, set].flatMap((root) => readdirSync(root, { recursive: true }))
  expect(paths).toContainEqual(expect.stringMatching(/^clips.*\.wav$/))
  expect(paths.filter((path) => !/^[\w./\\-]+$/.test(path))).toEqual([])
  expect(filesIn(set).find(({ bytes }) => /[^\\]<img/.test(bytes))?.path).toMatch(/labels\.csv$/)
  expect(readFileSync(join(set, 'README.md'), 'utf8')).toContain('\\<img src=x\\>')
})

test.each([
  ['labels', () => written('export', id, '--rater', RATER, 'a.csv'), [PATIENT, RATER, CLASS, NOTE]],
  ['the audit trail', () => written('audit', id, 'a.csv'), [RATER, CLASS, NOTE]],
  ['the cohort', () => written('cohort', 'a.csv'), [PATIENT]],
  [
    'a set',
    async () => join(await written('set', 'export', hostile('set'), 'set'), 'labels.csv'),
    [CLASS],
  ],
])('in the CSV of %s each text is one cell, and no formula', async (_, write, texts) => {
  const cells = parse(readFileSync(await write()), { bom: true }).flat()
  expect(cells).toEqual(expect.arrayContaining(texts.map((text) => `'${text}`)))
  expect(cells.filter((cell) => /^\s*[=+@-]/.test(cell) && isNaN(cell))).toEqual([])
})

test.each(['audacity', 'textgrid', 'edf'])('in %s a class is one mark', async (format) => {
  const path = await written('export', id, '--format', format, 'marks')
  const { events } = await stertorJson('inspect', path)
  expect(events).toHaveLength((await stertorJson('studies', ...at)).studies[0].episodes)
  expect(events.filter(({ label }) => label.startsWith(hostile('class')))).toHaveLength(1)
})

test('the report shows markup as text', async () => {
  const page = readFileSync(await written('report', id, 'a.html'), 'utf8')
  expect(page).toContain('&#60;img src=x&#62;')
  expect(page).not.toContain('<img')
})

test('nothing that is printed can steer a terminal', async () => {
  const commands = [
    ['studies', ...at],
    ['labels', id, ...at],
    ['agreement', ...at],
    ['cohort', ...at],
    ['set', 'show', hostile('set'), ...at],
    ['export', id, '--rater', 'Nobody', '--out', 'none.csv', ...at],
    ['inspect', `./${night[0]}.gone`],
  ]
  const outputs = [imported]
  for (const args of commands)
    outputs.push(await stertor(...args), await stertor(...args, '--json'))
  for (const { stdout, stderr } of outputs) {
    expect(stdout + stderr).toContain('DROP TABLE')
    expect(stdout + stderr).not.toMatch(/[^\P{Cc}\n]/u)
  }
})
