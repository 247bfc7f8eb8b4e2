import { Random } from '../dsp/random'
import { dbToAmplitude } from '../dsp/statistics'
import type { EdfToWrite, SignalToWrite } from '../formats/edf/writer'
import type { ScoredEvent, Stage } from '../model/psg'
import { contains, duration, firstIndexWhere, type Interval } from '../time/interval'
import { toAudioTime, toPsgTime } from '../time/sync-map'
import { formatDate, formatTimeOfDay, startClockAt, type WallClock } from '../time/wall-clock'
import { EPOCH_SECONDS, SYNTHETIC_MARK, type NightPlan } from './plan'

/** 2025-01-14 23:45, so that even a short demo passes midnight. */
const DEMO_START: WallClock = Date.UTC(2025, 0, 14, 23, 45) / 1000

/** The time that blood takes from the lungs to the finger. */
const CIRCULATION_SECONDS = 15

const REMLOGIC_STAGES: Record<Stage, string> = {
  W: 'SLEEP-S0',
  N1: 'SLEEP-S1',
  N2: 'SLEEP-S2',
  N3: 'SLEEP-S3',
  REM: 'SLEEP-REM',
  unscored: 'SLEEP-UNSCORED',
}

function holding<T extends Interval>(intervals: readonly T[], time: number): T | undefined {
  const interval = intervals.at(firstIndexWhere(intervals, ({ end }) => end > time))
  return interval && contains(interval, time) ? interval : undefined
}

/** The phase runs from 0 to 1 through a breath. The sleeper breathes calmly before the camera starts. */
function breathAt(plan: NightPlan, audioTime: number): { phase: number; depth: number } {
  const breath = holding(plan.breaths, audioTime)
  if (!breath) return { phase: audioTime / 4 - Math.floor(audioTime / 4), depth: 1 }
  return { phase: (audioTime - breath.start) / duration(breath), depth: breath.depth }
}

/** From 0, with empty lungs, to about 1. The chest works on against a closed airway. */
export function chestRise(plan: NightPlan, audioTime: number): number {
  const { phase, depth } = breathAt(plan, audioTime)
  return Math.sin(Math.PI * phase) ** 2 * (0.25 + 0.4 * depth)
}

export function demoEdf(plan: NightPlan): EdfToWrite {
  const random = new Random(plan.seed, 3)
  const signal = (
    header: Omit<SignalToWrite, 'second'>,
    valueAt: (audioTime: number) => number,
  ): SignalToWrite => ({
    ...header,
    second: (index) =>
      Float32Array.from({ length: header.rateHz }, (_, i) =>
        valueAt(toAudioTime(plan.anchors, index + i / header.rateHz)),
      ),
  })

  let saturation = 96
  const signals = [
    signal({ label: 'Nasal Pressure', unit: 'cmH2O', rateHz: 25, min: -4, max: 4 }, (time) => {
      const { phase, depth } = breathAt(plan, time)
      return depth * Math.sin(2 * Math.PI * phase) + 0.02 * random.noise()
    }),
    signal(
      { label: 'Thorax', unit: 'mV', rateHz: 25, min: -2, max: 2 },
      (time) => chestRise(plan, time) - 0.3 + 0.008 * random.noise(),
    ),
    signal({ label: 'Snore', unit: 'uV', rateHz: 200, min: -500, max: 500 }, (time) => {
      const sound = holding(plan.episodes, time)
      const shakesThroat = sound && sound.class !== 'breath' && sound.class !== 'other'
      return (1 + (shakesThroat ? dbToAmplitude(sound.snrDb) : 0)) * random.noise()
    }),
    signal({ label: 'SpO2', unit: '%', rateHz: 1, min: 0, max: 100 }, (time) => {
      const { depth } = breathAt(plan, time - CIRCULATION_SECONDS)
      saturation += depth < 0.6 ? 0.35 * (depth - 1) : 0.15 * (96 - saturation)
      return Math.round(saturation)
    }),
  ]
  return {
    equipment: SYNTHETIC_MARK,
    start: startClockAt(DEMO_START),
    seconds: plan.psgSeconds,
    signals,
    annotations: [],
  }
}

/** The events on the PSG axis, with borders about a second off, as a scorer's are. */
export function demoScoredEvents(plan: NightPlan): ScoredEvent[] {
  const random = new Random(plan.seed, 4)
  const scored = (time: number): number => toPsgTime(plan.anchors, time) + random.between(-1, 1)
  return plan.events.map(({ type, start, end }) => ({
    type,
    label: type === 'hypopnea' ? 'HYPOPNEA' : 'APNEA-OBSTRUCTIVE',
    start: Math.round(scored(start)),
    end: scored(end),
  }))
}

/** In the layout of RemLogic's text export. */
export function demoScoringText(plan: NightPlan): string {
  const epochs = Array.from({ length: plan.psgSeconds / EPOCH_SECONDS }, (_, i) => {
    const start = i * EPOCH_SECONDS
    const label = REMLOGIC_STAGES[holding(plan.stages, start)?.stage ?? 'unscored']
    return { start, end: start + EPOCH_SECONDS, label }
  })
  const rows = [...epochs, ...demoScoredEvents(plan)]
    .sort((a, b) => a.start - b.start)
    .map((row) => [formatTimeOfDay(DEMO_START + row.start), row.label, duration(row).toFixed(2)])
  return [
    ['RemLogic Event Export'],
    ['Patient:', SYNTHETIC_MARK],
    ['Recording Date:', formatDate(DEMO_START).split('-').reverse().join('/')],
    [],
    ['Time [hh:mm:ss]', 'Event', 'Duration[s]'],
    ...rows,
  ]
    .map((cells) => `${cells.join('\t')}\r\n`)
    .join('')
}
