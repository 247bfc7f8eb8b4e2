import { describe, expect, test } from 'vitest'
import { NO_LABEL, change } from '../labels/edit'
import { Ledger } from '../labels/ledger'
import { linearSyncMap } from '../time/sync-map'
import { indexAgreement, indexPairs } from './cohort'
import { figuresOf } from './figures'
import { reportDocument } from './pages'
import { GLANCE_STEPS } from './report'
import { index, percent } from './wording'

const span = (start, end, more = {}) => ({ start, end, ...more })
const sound = (start, seconds, acousticClass, levelDb = -30) =>
  span(start, start + seconds, {
    id: `e${start}`,
    acousticClass,
    character: 'snore',
    features: { levelDb, snrDb: 25 },
  })

/** Two hours of sound. */
function studyWith(more = {}) {
  return {
    id: '0123456789ab',
    patient: 'P',
    synthetic: false,
    start: null,
    duration: 7200,
    scale: { floorDb: -60 },
    gaps: [],
    inaudible: [],
    apneas: [],
    psg: null,
    sync: null,
    ...more,
  }
}

/** The sound starts 100 s into it. Its first hour of sound is awake. */
const scored = (events, status = 'synced') => ({
  sync: { status, evidence: 'flow', anchors: linearSyncMap(7200, 100), reason: 'Why.' },
  psg: {
    start: null,
    duration: 7300,
    hasSignals: true,
    gaps: [],
    stages: [
      span(0, 3700, { stage: 'W' }),
      span(3700, 5500, { stage: 'N2' }),
      span(5500, 7300, { stage: 'REM' }),
    ],
    events: events.map(([start, end, type]) => span(start + 100, end + 100, { type, label: type })),
  },
})

const figures = (study, episodes = []) => figuresOf(study, new Ledger(episodes, []), new Map())

function pageOf(study) {
  const flat = Array(GLANCE_STEPS).fill(0)
  return reportDocument({
    study,
    figures: figures(study),
    glance: { loudnessDb: flat, snoring: flat, spo2: null },
    clippedShare: 0,
    model: null,
    severity: null,
    version: '1',
  })
}

describe('denominators', () => {
  const apneas = [span(1000, 1020), span(4000, 4020), span(5000, 5020)]

  test('gaps and inaudible stretches are left out', () => {
    const found = figures(
      studyWith({ apneas, gaps: [span(0, 900)], inaudible: [span(6300, 7200)] }),
    )
    expect(found).toMatchObject({
      timeBase: 'recording',
      judgedSeconds: 5400,
      apneas: { value: { count: 3, perHour: 2 } },
    })
  })

  test('with a hypnogram only sleep counts, and only while the sync is sure', () => {
    expect(figures(studyWith({ apneas, ...scored([]) }))).toMatchObject({
      timeBase: 'sleep',
      judgedSeconds: 3600,
      apneas: { value: { count: 2, perHour: 2 } },
    })
    const unsure = figures(studyWith({ apneas, ...scored([[4000, 4020, 'apnea']], 'uncertain') }))
    expect(unsure).toMatchObject({
      timeBase: 'recording',
      comparison: null,
      psg: { perHour: 1, severity: 'normal' },
    })
  })
})

test.each([
  ['a dead microphone', { inaudible: [span(0, 7200)] }, /No breathing can be heard/],
  ['a night that is mostly inaudible', { inaudible: [span(0, 4000)] }, /only 44% of the recording/],
  ['a few minutes', { duration: 300 }, /only 5 min/],
])('%s gets a reason, and no rate', (_, more, reason) => {
  const study = studyWith(more)
  expect(figures(study)).toMatchObject({
    apneas: { value: null, reason: expect.stringMatching(reason) },
    postApneaSounds: { value: null },
  })
  expect(pageOf(study)).toContain('does not mean that the night was normal')
  expect(pageOf(study)).not.toMatch(/NaN|Infinity|undefined|0\.0<small> per hour/)
})

test('each scored event is found, missed or not audible, and the sound may add one', () => {
  const study = studyWith({
    apneas: [span(100, 120), span(4001, 4021), span(4400, 4415), span(4600, 4615)],
    inaudible: [span(4190, 4300)],
    ...scored([
      [4000, 4020, 'obstructive_apnea'],
      [4100, 4120, 'central_apnea'],
      [4200, 4220, 'apnea'],
      [4395, 4420, 'hypopnea'],
      [-90, -70, 'apnea'],
    ]),
  })
  expect(figures(study).comparison.map(({ start, outcome }) => [start, outcome])).toEqual([
    [4000, 'found'],
    [4100, 'missed'],
    [4200, 'unjudged'],
    [4395, 'found'],
    [4600, 'added'],
  ])
})

test('snores are measured by hour and by stage, and a label outranks the model and the detector', () => {
  const episodes = [
    sound(100, 1, 'snore'),
    sound(4000, 1, 'snore', -40),
    sound(4004, 2, 'snore', -20),
    sound(4011, 3, 'breath'),
    sound(6000, 1, 'snore'),
    sound(6010, 1, 'snore'),
  ]
  const ledger = new Ledger(episodes, [])
  ledger.record(
    change('label', {
      labels: [{ ...NO_LABEL, class: 'post_apnea', episodeId: 'e6010', adjudication: false }],
    }),
    { id: 'a', rater: 'R', nowMs: 1 },
  )
  const { snoring, postApneaSounds, classSources } = figuresOf(
    studyWith(scored([])),
    ledger,
    new Map([
      ['e4011', 'hypopnea'],
      ['e6010', 'snore'],
    ]),
  )
  expect(snoring.value).toMatchObject({
    count: 4,
    share: 7 / 3600,
    separationSeconds: { mean: 4, deviation: 1 },
    byHour: [{ start: 3600, count: 4 }],
  })
  expect(snoring.value.byStage).toMatchObject([
    {
      stage: 'N2',
      seconds: 1800,
      count: 3,
      durationSeconds: { mean: 2 },
      levelDb: { mean: 30, deviation: expect.closeTo(Math.sqrt(200 / 3)) },
    },
    { stage: 'REM', count: 1, durationSeconds: null },
  ])
  expect(postApneaSounds.value.count).toBe(1)
  expect(classSources).toEqual({ heard: 1, bulk: 0, automatic: 5 })
})

test('a pseudonym stays text, and the page refers to no other file', () => {
  const page = pageOf(studyWith({ patient: '</title><img src=x onerror="a()">' }))
  expect(page).not.toMatch(/<img|<script|<link|url\(|href=/)
  expect(page).toContain('&#60;img src=x')
})

test('rounding crosses no border', () => {
  expect([14.96, 14.94, 15.04, 22.26].map(index)).toEqual(['14.9', '14.9', '15.0', '22.3'])
  expect([0, 0.001, 0.999, 1].map(percent)).toEqual(['0%', 'under 1%', '99%', '100%'])
})

test('Bland and Altman’s limits match the closed form, and real nights are not mixed with synthetic ones', () => {
  const rows = [
    [10, 8],
    [20, 16],
    [30, 24],
    [40, null],
    [null, 5],
  ].map(([ahi, apneasPerHour]) => ({ ahi, apneasPerHour, synthetic: false }))
  const pairs = indexPairs(
    [...rows, { ahi: 1, apneasPerHour: 90, synthetic: true }],
    'apneasPerHour',
  )
  expect(indexAgreement(pairs)).toEqual({
    nights: 3,
    correlation: expect.closeTo(1),
    bias: -4,
    limits: [expect.closeTo(-7.92), expect.closeTo(-0.08)],
  })
  expect(indexAgreement(pairs.slice(1))).toBeNull()
})
