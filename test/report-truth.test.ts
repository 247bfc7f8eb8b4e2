import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { planNight } from '../src/core/demo/plan'
import { renderSound } from '../src/core/demo/sound'
import { mean } from '../src/core/dsp/statistics'
import { stertor, stertorJson } from './command-line'
import { NO_LAB_DATA, labData } from './lab-data'
import { scratchFolders } from './scratch'
import { wavBytes } from './small-night'

const scratch = scratchFolders()

async function reportOn(files, folder = scratch()) {
  const inLibrary = ['--library', join(folder, 'library')]
  const { study } = await stertorJson('import', files, '--patient', '=P1', ...inLibrary)
  const report = await stertorJson(
    'report',
    study,
    '--out',
    join(folder, 'report.html'),
    ...inLibrary,
  )
  return { report, study, inLibrary, folder }
}

function reportOnSound(blocks) {
  const folder = scratch()
  writeFileSync(join(folder, 'room.wav'), wavBytes(blocks))
  return reportOn(join(folder, 'room.wav'), folder)
}

function expectNear(found, wanted, share) {
  expect(Math.abs(found / wanted - 1), `${found} against ${wanted}`).toBeLessThanOrEqual(share)
}

function expectTrueFigures(report, { duration, events, episodes }, shares) {
  const perHour = (items) => (items.length * 3600) / duration
  const snores = episodes.filter((sound) =>
    ['snore', 'hypopnea', 'post_hypopnea'].includes(sound.class),
  )
  expectNear(
    report.apneas.value.perHour,
    perHour(events.filter(({ type }) => type.endsWith('apnea'))),
    shares.apneas,
  )
  expectNear(
    report.postApneaSounds.value.perHour,
    perHour(episodes.filter((sound) => sound.class === 'post_apnea')),
    shares.apneas,
  )
  expectNear(report.snoring.value.count, snores.length, shares.snores)
  expectNear(
    report.snoring.value.durationSeconds.mean,
    mean(snores.map(({ start, end }) => end - start)),
    shares.snores,
  )
}

test('a synthetic night’s sound alone gives its true figures', async () => {
  const plan = planNight({ seconds: 900, seed: 5, ahi: 60 })
  const { report, study, inLibrary } = await reportOnSound(renderSound(plan))
  expect(report).toMatchObject({ timeBase: 'recording', psg: null, comparison: null })
  expectTrueFigures(report, plan, { apneas: 0.1, snores: 0.1 })
  expect((await stertor('report', study, '--out', 'report.doc', ...inLibrary)).status).toBe(2)
})

test('silence gets no figure, in the report or in the cohort', async () => {
  const { report, inLibrary, folder } = await reportOnSound([new Float32Array(16_000 * 660)])
  expect([report.apneas, report.postApneaSounds, report.snoring]).toEqual(
    Array(3).fill({ value: null, reason: 'No breathing can be heard in this recording.' }),
  )
  await stertorJson('cohort', '--out', join(folder, 'cohort.csv'), ...inLibrary)
  expect(readFileSync(join(folder, 'cohort.csv'), 'utf8')).toMatch(
    /,'=P1,.*,{10,}No breathing can be heard/,
  )
})

test.skipIf(NO_LAB_DATA)('a composite night’s figures agree with its true answers', async () => {
  const truth = JSON.parse(readFileSync(labData('studies', 'snore-channel', 'truth.json'), 'utf8'))
  const { report } = await reportOn(labData('studies', 'snore-channel'))
  expectTrueFigures(report, truth, { apneas: 0.15, snores: 0.15 })
  const apneas = truth.events.filter(({ type }) => type.endsWith('apnea'))
  const scored = report.comparison.filter(({ type }) => type?.endsWith('apnea'))
  expect(scored).toHaveLength(apneas.length)
  expect(scored.filter(({ outcome }) => outcome === 'found').length).toBeGreaterThan(
    0.9 * apneas.length,
  )
  expect(report.psg).toMatchObject({ severity: 'severe', of: 'sleep' })
})
