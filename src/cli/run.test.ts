import { spawnSync } from 'node:child_process'
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { expect, test } from 'vitest'
import { stertor, stertorJson } from '../../test/command-line'
import { scratchFolders } from '../../test/scratch'
import { writeSmallNight } from '../../test/small-night'

const freshFolder = scratchFolders()
const night = writeSmallNight(freshFolder())
const WITH_PSG = [
  night.sound,
  '--psg',
  night.psg,
  '--scoring',
  night.scoring,
  '--offset',
  `${night.offset}`,
]

const NUMBER = expect.any(Number)
const TEXT = expect.any(String)
const SPAN = { start: NUMBER, end: NUMBER }
const some = (fields) => expect.arrayContaining([expect.objectContaining(fields)])

test('inspect', async () => {
  expect(await stertorJson('inspect', night.psg)).toMatchObject({
    kind: 'psg',
    format: 'edf+',
    start: '2025-01-14T23:45:00',
    duration: NUMBER,
    channels: some({
      label: 'Snore',
      rate: 200,
      unit: 'uV',
      role: 'snore',
      first: [NUMBER, NUMBER, NUMBER],
    }),
    ...{ gaps: [], events: [], stages: [], warnings: [] },
  })
  expect(await stertorJson('inspect', night.scoring)).toMatchObject({
    kind: 'scoring',
    format: 'remlogic',
    events: some({ type: 'obstructive_apnea', ...SPAN, label: 'APNEA-OBSTRUCTIVE' }),
    stages: some({ stage: TEXT, start: 0, end: 30 }),
  })
  const media = { kind: 'media', format: 'wav', start: null, duration: 120, channels: [] }
  expect(await stertorJson('inspect', night.sound)).toMatchObject(media)
})

test('analyze hears the same with and without the PSG, and sync gives its map', async () => {
  const alone = await stertorJson('analyze', night.sound)
  expect(alone).toMatchObject({
    duration: 120,
    gaps: [],
    episodes: some({ ...SPAN, class: 'snore', probabilities: null, psgClass: null }),
    apneas: some(SPAN),
    levels: some({ ...SPAN, gain: NUMBER }),
    sync: null,
    indices: { apneasPerHour: NUMBER, snoresPerHour: NUMBER, hours: 0.0333 },
  })
  const sync = await stertorJson('sync', ...WITH_PSG)
  expect(sync).toMatchObject({ status: 'synced', evidence: 'manual' })
  expect(sync.anchors).toEqual(
    [0, 120].map((audio) => ({ audio, psg: expect.closeTo(audio + night.offset, 6) })),
  )

  const whole = await stertorJson('analyze', ...WITH_PSG)
  expect(whole).toMatchObject({ sync, episodes: some({ psgClass: 'post_apnea' }) })
  const heard = ({ episodes, apneas, levels }) => [
    episodes.map((e) => [e.start, e.end, e.class]),
    apneas,
    levels,
  ]
  expect(heard(whole)).toEqual(heard(alone))
})

test('an uncertain sync is no error, and proposes nothing', async () => {
  const scoring = join(freshFolder(), 'events.csv')
  writeFileSync(scoring, 'Start,Duration,Event\n5000,12,Hypopnea\n')
  const { sync, episodes } = await stertorJson('analyze', night.sound, '--scoring', scoring)
  expect(sync).toMatchObject({ status: 'uncertain', reason: TEXT })
  expect(new Set(episodes.map(({ psgClass }) => psgClass))).toEqual(new Set([null]))
})

test('respiration', async () => {
  const features = { energy: NUMBER, zeroCrossingHz: NUMBER, dominantHz: NUMBER, strength: NUMBER }
  expect(await stertorJson('respiration', night.psg)).toMatchObject({
    channel: 'Nasal Pressure',
    epochs: some({ start: 0, end: 20, class: 'normal', ...features }),
    apneas: some(SPAN),
  })
})

test('a demo night is imported by its folder, listed and exported', async () => {
  const [folder, library] = [freshFolder(), ['--library', freshFolder()]]
  const { video } = await stertorJson('demo', '--out', folder, '--hours', '0.01', '--seed', '3')
  expect(await stertorJson('inspect', video)).toMatchObject({ format: 'mp4', synthetic: true })

  const imported = await stertor('import', folder, '--patient', 'P7', ...library, '--json')
  expect(imported.stderr).toMatch(/truth\.json was left out/)
  const { study } = JSON.parse(imported.stdout)
  const { studies } = await stertorJson('studies', ...library)
  expect(studies).toMatchObject([
    { id: study, patient: 'P7', duration: 36, episodes: NUMBER, labelled: 0 },
  ])

  const out = join(folder, 'labels.txt')
  await stertorJson('export', study, '--format', 'audacity', '--out', out, ...library)
  expect(readFileSync(out, 'utf8').match(/ \(proposal\)$/gm)).toHaveLength(studies[0].episodes)
  expect((await stertor('studies', ...library)).stdout).toMatch(/P7 \(synthetic\)/)
  expect((await stertor('export', 'nope', '--out', out, ...library)).status).toBe(1)
})

test.each([
  [1, 'inspect MISSING'],
  [1, 'analyze SCORING'],
  [1, 'respiration PSG --channel Nope'],
  [1, 'export 123 --out MISSING --library MISSING'],
  [2, 'frobnicate'],
  [2, 'analyze'],
  [2, 'sync SOUND'],
  [2, 'demo --out MISSING --hours many'],
  [2, 'export 123 --format doc --out MISSING'],
])('exit status %i for %s, with nothing on standard output', async (status, line) => {
  const paths = {
    MISSING: join(freshFolder(), 'x'),
    SOUND: night.sound,
    PSG: night.psg,
    SCORING: night.scoring,
  }
  const result = await stertor(...line.split(' ').map((word) => paths[word] ?? word), '--json')
  expect(result).toMatchObject({ status, stdout: '' })
  expect(result.stderr).toMatch(status === 1 ? /^stertor: .+\.\n$/ : /^error: /)
  expect(existsSync(paths.MISSING)).toBe(false)
})

test('the program itself passes the status on, and takes a leading dash after --', () => {
  const folder = freshFolder()
  writeFileSync(join(folder, '-x.mp4'), '')
  const loader = new URL('../../node_modules/tsx/dist/loader.mjs', import.meta.url).href
  const program = fileURLToPath(new URL('index.ts', import.meta.url))
  const args = ['--import', loader, program, 'inspect', '--', '-x.mp4']
  expect(spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8' })).toMatchObject({
    status: 1,
    stdout: '',
    stderr: 'stertor: -x.mp4: it is empty. Copy or export it again.\n',
  })
})
