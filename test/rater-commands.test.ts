import { Command } from 'commander'
import { parse } from 'csv-parse/sync'
import { spawnSync } from 'node:child_process'
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterEach, beforeAll, expect, test, vi } from 'vitest'
import { addRaterCommands } from '../src/cli/commands/raters'
import { saveEdits } from '../src/library/studies/studies'
import { NIGHT, deskAt, scratchLibraries, withNight } from './libraries'

const { folder, open } = scratchLibraries()
const FORMULA = '=SUM(A1,\n"B2")'
let library, edits

beforeAll(() => {
  library = withNight(open())
  const desk = deskAt(library)
  for (const [time, name] of [
    [1, 'snore'],
    [4, 'snore'],
    [7, 'other'],
    [10, 'other'],
  ])
    desk.label('Ada', time, name, { blind: true })
  for (const [time, name] of [
    [1, 'snore'],
    [4, 'other'],
    [7, 'other'],
    [10, 'other'],
  ])
    desk.label('@Bo', time, name)
  desk.adjudicate('Ada', 4, 'snore')
  desk.note('@Bo', 13, FORMULA)
  desk.delete('Ada', 10)
  desk.undo('Ada')
  edits = desk.edits
  saveEdits(library, NIGHT, edits)
})
afterEach(() => vi.restoreAllMocks())

/** Runs in this process, which is quicker, and gives standard output. */
async function stertor(...args) {
  const log = vi
    .spyOn(console, 'log')
    .mockImplementation(() => {})
    .mockClear()
  const program = new Command().exitOverride()
  addRaterCommands(program)
  const where = args.includes('--library') ? [] : ['--library', library.folder]
  await program.parseAsync([...args, ...where], { from: 'user' })
  return log.mock.calls.join('\n')
}

const json = async (...args) => JSON.parse(await stertor(...args, '--json'))

test('labels lists every rater’s, with adjudications and notes', async () => {
  const { labels } = await json('labels', NIGHT)
  expect(labels).toHaveLength(10)
  expect(labels[4]).toMatchObject({ start: 4, end: 6, class: 'snore', adjudication: true })
  expect(labels[9]).toMatchObject({ class: null, note: FORMULA, rater: '@Bo' })
  expect((await stertor('labels', NIGHT, '--rater', '@Bo')).split('\n')).toEqual([
    'Start  End    Class  Rater    Note',
    '1.00   3.00   snore  @Bo',
    '4.00   6.00   other  @Bo',
    '7.00   9.00   other  @Bo',
    '10.00  12.00  other  @Bo',
    '13.00  15.00  –      @Bo      =SUM(A1, "B2")',
  ])
  expect(await stertor('labels', NIGHT, '--rater', 'Eve')).toBe('No labels by "Eve".')
  await expect(stertor('labels', 'nothing')).rejects.toThrow('no study "nothing"')
})

test('agreement gives kappa, the table and what is settled', async () => {
  expect(await json('agreement')).toMatchObject({
    episodes: 4,
    disagreements: 1,
    adjudicated: 1,
    classes: ['snore', 'other'],
    pairs: [
      {
        raters: ['@Bo', 'Ada'],
        overall: { kappa: 0.5 },
        table: [
          [1, 0],
          [1, 2],
        ],
      },
    ],
  })
  const summary = await stertor('agreement', NIGHT, NIGHT)
  expect(summary).toMatch(/Episodes +4\nOverall +0\.50 \(-0\.23 to 1\.00\)/)
  expect(summary).toContain('1 disagreement, 1 adjudicated.')
  expect(await stertor('agreement', '--blind')).toContain('No episode has been labelled blind')
  expect(await json('agreement', '--blind')).toMatchObject({ episodes: 0, fleiss: null, pairs: [] })
})

test('audit has a row for each change, the undone too, and no cell that a spreadsheet would run', async () => {
  const file = join(folder(), 'audit.csv')
  expect(await stertor('audit', NIGHT, '--out', file)).toBe(`Wrote 12 changes to ${file}.`)
  expect(await json('audit', NIGHT, '--out', file)).toEqual({ file, rows: 12 })
  const rows = parse(readFileSync(file), { columns: true, bom: true })
  expect(rows.map(({ edit }) => edit)).toEqual(edits.map(({ id }) => id))
  expect(rows.slice(8)).toMatchObject([
    { change: 'adjudication', class: 'snore', at: new Date(edits[8].atMs).toISOString() },
    { action: 'note', rater: "'@Bo", note: `'${FORMULA}` },
    { change: 'deletion', start: '10', end: '12', despite: "'@Bo" },
    { action: 'undo', new_start_sample: '160000', reverts: edits[10].id },
  ])
})

test('bundle and merge carry a night into a new library', async () => {
  const [whole, small, there] = ['whole', 'small', 'library'].map((name) => join(folder(), name))
  expect(await stertor('bundle', NIGHT, '--out', whole)).toBe(`Wrote ${whole}.`)
  expect(await json('bundle', NIGHT, '--no-sound', '--out', small)).toEqual({ file: small })
  await expect(stertor('merge', small, '--library', there)).rejects.toThrow('no sound')
  expect((await json('merge', whole, small, '--library', there)).merged).toEqual([
    { study: NIGHT, isNew: true, edits: 12, warnings: [] },
    { study: NIGHT, isNew: false, edits: 0, warnings: [] },
  ])
  expect(await stertor('merge', whole, '--library', there)).toContain('already had')
  expect(await json('labels', NIGHT, '--library', there)).toEqual(await json('labels', NIGHT))
})

test('a bad bundle ends the program with status 1 and one message, which follows what was merged', async () => {
  const [good, bad] = ['good', 'bad'].map((name) => join(folder(), name))
  await stertor('bundle', NIGHT, '--out', good)
  writeFileSync(bad, readFileSync(good).subarray(0, 1000))
  const args = ['src/cli/index.ts', 'merge', good, bad, '--json', '--library', folder()]
  const run = spawnSync(process.execPath, ['--import', 'tsx', ...args], { encoding: 'utf8' })
  expect([run.status, run.stdout]).toEqual([1, ''])
  expect(run.stderr.trim().split('\n')).toEqual([
    `Warning: ${good} was merged before the failure.`,
    `stertor: ${bad}: this bundle is damaged or incomplete. Copy or export it again.`,
  ])
})
