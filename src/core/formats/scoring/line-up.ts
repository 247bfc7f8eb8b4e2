import { overlap, type Interval } from '../../time/interval'
import { SECONDS_PER_DAY, timeOfDayDifference } from '../../time/wall-clock'
import type { StartClock, WallClock } from '../../time/wall-clock'
import type { Scoring } from './scoring'

/** The file that the others of a night are counted from. */
export interface Axis {
  start: StartClock
  duration: number
  /** How far a scoring may lie outside the axis, and still belong to it. */
  slackSeconds: number
}

export interface Placement {
  /** The scoring's start on the axis. */
  offset: number
  basis: 'date' | 'time of day' | 'time of day, against the dates'
  belongs: boolean
}

export function readingsOf(start: StartClock): WallClock[] {
  return [start.date, start.swappedDate].flatMap((date) =>
    date === null ? [] : [date + start.timeOfDay],
  )
}

/** Places a scoring by a reading of its date that fits, and else by its time of day. */
export function place(scoring: Scoring, start: StartClock, axis: Axis): Placement {
  const reach = { start: -axis.slackSeconds, end: axis.duration + axis.slackSeconds }
  const spanAt = (offset: number): Interval => ({ start: offset, end: offset + scoring.duration })
  const fits = (offset: number): boolean => offset <= reach.end && spanAt(offset).end >= reach.start

  const lateDays = scoring.mayBeDatedEveningBefore ? [0, SECONDS_PER_DAY] : [0]
  const byDate = readingsOf(axis.start).flatMap((zero) =>
    readingsOf(start).flatMap((clock) => lateDays.map((late) => clock + late - zero)),
  )
  const dated = byDate.find(fits)
  if (dated !== undefined) return { offset: dated, basis: 'date', belongs: true }

  const nearest = timeOfDayDifference(axis.start.timeOfDay, start.timeOfDay)
  const shared = (offset: number): number =>
    overlap(spanAt(offset), { start: 0, end: axis.duration })
  const offset = [nearest + SECONDS_PER_DAY, nearest - SECONDS_PER_DAY].reduce(
    (best, other) => (shared(other) > shared(best) + 1 ? other : best),
    nearest,
  )
  const basis = byDate.length === 0 ? 'time of day' : 'time of day, against the dates'
  return { offset, basis, belongs: fits(offset) }
}
