import { mean, standardDeviation } from '../dsp/statistics'
import { STAGES, isAsleep, type Stage } from '../model/psg'
import {
  duration,
  joinNear,
  midpoint,
  totalDuration,
  touching,
  type Interval,
} from '../time/interval'
import { SECONDS_PER_HOUR } from '../time/wall-clock'
import { within, type TimeBase } from './time-base'

/** The sound alone cannot tell these apart, so a label must not change whether one counts. */
export const SNORE_CLASSES = ['snore', 'hypopnea', 'post_hypopnea']

/** A longer wait lies between two bouts of snoring, and not within one. */
export const MAX_SEPARATION_SECONDS = 60

/** A longer recording goes by two hours or more, so that the table fits its page. */
const MAX_HOUR_ROWS = 12

export interface Snore extends Interval {
  /** Over the night's quiet room. Null for one drawn where the detector heard nothing. */
  levelDb: number | null
}

export interface Spread {
  mean: number
  deviation: number
}

export interface SnoreStatistics {
  /** The time that they were counted over. */
  seconds: number
  count: number
  /** Of that time, filled by snores. */
  share: number
  /** Each is null with fewer than two to go by. */
  durationSeconds: Spread | null
  separationSeconds: Spread | null
  levelDb: Spread | null
}

export interface Snoring extends SnoreStatistics {
  byHour: (SnoreStatistics & Interval)[]
  byStage: (SnoreStatistics & { stage: Stage })[]
}

function spreadOf(values: readonly number[]): Spread | null {
  return values.length < 2 ? null : { mean: mean(values), deviation: standardDeviation(values) }
}

function lyingIn<T extends Interval>(items: readonly T[], stretches: readonly Interval[]): T[] {
  return items.filter(
    (item) => touching(stretches, { start: midpoint(item), end: midpoint(item) + 1e-6 }).length > 0,
  )
}

function statisticsIn(all: readonly Snore[], stretches: readonly Interval[]): SnoreStatistics {
  const snores = lyingIn(all, stretches)
  const seconds = totalDuration(stretches)
  const separations = snores.slice(1).map(({ start }, i) => start - snores[i].end)
  return {
    seconds,
    count: snores.length,
    share: seconds > 0 ? totalDuration(snores) / seconds : 0,
    durationSeconds: spreadOf(snores.map(duration)),
    separationSeconds: spreadOf(separations.filter((wait) => wait <= MAX_SEPARATION_SECONDS)),
    levelDb: spreadOf(snores.flatMap(({ levelDb }) => levelDb ?? [])),
  }
}

export function snoringOf(
  snores: readonly Snore[],
  { recorded, stages }: TimeBase,
  nightSeconds: number,
): Snoring {
  const step = SECONDS_PER_HOUR * Math.ceil(nightSeconds / SECONDS_PER_HOUR / MAX_HOUR_ROWS)
  const hours = Array.from({ length: Math.ceil(nightSeconds / step) }, (_, i) => ({
    start: i * step,
    end: Math.min(nightSeconds, (i + 1) * step),
  }))
  const stretchesOf = (wanted: Stage): Interval[] =>
    joinNear(
      stages.filter(({ stage }) => stage === wanted),
      0.01,
    )
  return {
    ...statisticsIn(snores, recorded),
    byHour: hours
      .map((hour) => ({ ...hour, ...statisticsIn(snores, within(recorded, [hour])) }))
      .filter(({ seconds, count }) => seconds >= 1 || count > 0),
    byStage: STAGES.filter(isAsleep)
      .map((stage) => ({ stage, ...statisticsIn(snores, within(recorded, stretchesOf(stage))) }))
      .filter(({ seconds }) => seconds > 0),
  }
}
