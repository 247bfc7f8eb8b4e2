import { clamp } from '../dsp/statistics'
import { isRespiratory, type Stage } from '../model/psg'
import { nightClock } from '../night/night-clock'
import type { Interval } from '../time/interval'
import { allOntoAudioAxis } from '../time/sync-map'
import { formatTimeOfDay } from '../time/wall-clock'
import { markup, type Content, type Markup } from './markup'
import { GLANCE_STEPS, type Report } from './report'
import { timeBaseOf } from './time-base'

/** A step is one unit wide. */
const LEFT = 128
const WIDTH = LEFT + GLANCE_STEPS + 2
const GAP = 9
const AXIS = 14
const STAGE_ROWS: Stage[] = ['W', 'REM', 'N1', 'N2', 'N3']
const TICK_SECONDS = [10, 30, 60, 120, 300, 600, 1800, 3600, 7200, 21_600, 86_400]

interface Row {
  name: string
  height: number
  /** Values on the left, each at a share of the height from the top. */
  marks?: [text: string, place: number][]
  drawing: Content
}

type Bars = (stretches: readonly Interval[], look: string, top: number, height: number) => Content

/** A column to each step, from the bottom up. `values` run from 0 to 1. */
function columns(values: readonly number[], height: number, look: string): Markup {
  const outline = values.map((value) => markup`V${height * (1 - clamp(value || 0, 0, 1))}h1`)
  return markup`<path class="${look}" d="M0 ${height}${outline}V${height}z"/>`
}

function hypnogram({ study }: Report, bars: Bars): Row[] {
  const { stages } = timeBaseOf(study)
  const height = 54
  const place = (stage: Stage): number => (STAGE_ROWS.indexOf(stage) + 0.5) / STAGE_ROWS.length
  const drawing = STAGE_ROWS.map((row) =>
    bars(
      stages.filter(({ stage }) => stage === row),
      row === 'W' ? 'grey' : 'ink',
      place(row) * height - 3,
      6,
    ),
  )
  return stages.length > 0
    ? [
        {
          name: 'Hypnogram',
          height,
          marks: STAGE_ROWS.map((stage) => [stage, place(stage)]),
          drawing,
        },
      ]
    : []
}

function psgRows({ study: { psg, sync }, figures: { comparison } }: Report, bars: Bars): Row[] {
  const events =
    psg && sync?.status === 'synced'
      ? allOntoAudioAxis(sync.anchors, psg.events).filter(({ type }) => isRespiratory(type))
      : []
  if (events.length === 0) return []
  const of = (outcome: string): Interval[] =>
    (comparison ?? []).filter((event) => event.outcome === outcome && event.type !== 'hypopnea')
  return [
    {
      name: 'Scored apneas',
      height: 14,
      drawing: bars(
        events.filter(({ type }) => type !== 'hypopnea'),
        'apnea',
        0,
        14,
      ),
    },
    {
      name: 'Scored hypopneas',
      height: 14,
      drawing: bars(
        events.filter(({ type }) => type === 'hypopnea'),
        'hypopnea',
        0,
        14,
      ),
    },
    ...(comparison
      ? [
          {
            name: 'Sound vs PSG',
            height: 36,
            marks: ['found', 'missed', 'added'].map((outcome, i): [string, number] => [
              outcome,
              (i + 0.5) / 3,
            ]),
            drawing: [
              bars(of('found'), 'ink', 1, 10),
              bars(of('missed'), 'fault', 13, 10),
              bars(of('added'), 'fault', 25, 10),
            ],
          },
        ]
      : []),
  ]
}

function oximetry(values: readonly number[] | null): Row[] {
  if (!values?.some(Number.isFinite)) return []
  const height = 46
  const low = Math.min(80, 10 * Math.floor(Math.min(...values.filter(Number.isFinite)) / 10))
  const line = values.map(
    (value, i) =>
      Number.isFinite(value) &&
      markup`${Number.isFinite(values[i - 1]) ? 'L' : 'M'}${i + 0.5} ${(height * (100 - value)) / (100 - low)}`,
  )
  const ninety = 10 / (100 - low)
  return [
    {
      name: 'SpO₂, lowest',
      height,
      marks: [
        ['100%', 0.05],
        ...(ninety > 0.25 ? [['90%', ninety] as [string, number]] : []),
        [`${low}%`, 0.95],
      ],
      drawing: markup`<path class="rule" d="M0 ${ninety * height}h${GLANCE_STEPS}"/><path class="line" d="${line}"/>`,
    },
  ]
}

function soundRows({ study, glance }: Report, bars: Bars): Row[] {
  // Alone, they have the PSG's room on the page too.
  const [loudness, snoring, lane] = study.sync?.status === 'synced' ? [46, 32, 14] : [130, 90, 30]
  const topDb = 10 * Math.ceil(Math.max(20, ...glance.loudnessDb.filter(Number.isFinite)) / 10)
  const topShare = Math.min(1, Math.ceil(10 * Math.max(0.5, ...glance.snoring)) / 10)
  return [
    {
      name: 'Loudness',
      height: loudness,
      marks: [
        [`${topDb} dB`, 0.05],
        ['0', 0.95],
      ],
      drawing: columns(
        glance.loudnessDb.map((db) => db / topDb),
        loudness,
        'grey',
      ),
    },
    {
      name: 'Snoring',
      height: snoring,
      marks: [
        [`${Math.round(100 * topShare)}%`, 0.08],
        ['0', 0.92],
      ],
      drawing: columns(
        glance.snoring.map((share) => share / topShare),
        snoring,
        'snore',
      ),
    },
    { name: 'Acoustic apneas', height: lane, drawing: bars(study.apneas, 'apnea', 0, lane) },
    {
      name: 'Cannot be judged',
      height: lane,
      drawing: bars([...study.gaps, ...study.inaudible], 'unjudged', 0, lane),
    },
  ]
}

/** The whole night on one axis. */
export function glancePlot(report: Report): Markup {
  const { duration } = report.study
  const x = (time: number): number => clamp(time / duration, 0, 1) * GLANCE_STEPS
  const bars: Bars = (stretches, look, top, height) => {
    const inside = stretches.filter(({ start, end }) => end > 0 && start < duration)
    return markup`<path class="${look}" d="${inside.map(({ start, end }) => markup`M${x(start)} ${top}v${height}h${Math.max(0.6, x(end) - x(start))}V${top}z`)}"/>`
  }
  const rows = [
    ...hypnogram(report, bars),
    ...soundRows(report, bars),
    ...psgRows(report, bars),
    ...oximetry(report.glance.spo2),
  ]
  const topOf = (index: number): number =>
    rows.slice(0, index).reduce((top, { height }) => top + height + GAP, 4)
  const bottom = topOf(rows.length)

  const clock = nightClock(report.study)
  const step = TICK_SECONDS.find((seconds) => duration / seconds <= 10) ?? duration
  const first = Math.ceil(clock.at(0) / step)
  const ticks = Array.from(
    { length: Math.floor(clock.at(duration) / step) - first + 1 },
    (_, i) => (first + i) * step,
  ).map((time) => {
    const left = LEFT + x(clock.audioTimeOf(time))
    return markup`<path class="rule" d="M${left} 4V${bottom - 3}"/><text class="mark" x="${Math.min(left, WIDTH - 16)}" y="${bottom + 8}" text-anchor="middle">${formatTimeOfDay(time).slice(0, step < 60 ? 8 : 5)}</text>`
  })

  return markup`<svg viewBox="0 0 ${WIDTH} ${bottom + AXIS}" role="img" aria-label="${rows.map(({ name }) => name).join(', ')}, along the night">
${rows.map(({ height }, i) => markup`<rect class="ground" x="${LEFT}" y="${topOf(i)}" width="${GLANCE_STEPS}" height="${height}"/>`)}${ticks}
${rows.map(
  (
    { name, height, marks = [], drawing },
    i,
  ) => markup`<g transform="translate(${LEFT} ${topOf(i)})">
<text x="${-LEFT}" y="${height / 2 + 3.5}">${name}</text>
${marks.map(([text, place]) => markup`<text class="mark" x="-4" y="${place * height + 3}" text-anchor="end">${text}</text>`)}${drawing}</g>`,
)}
</svg>`
}
