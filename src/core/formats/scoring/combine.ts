import { UserError } from '../../errors'
import { shifted, type Interval } from '../../time/interval'
import { formatDate, formatDuration, formatTimeOfDay } from '../../time/wall-clock'
import { SECONDS_PER_HOUR, movedBy, type StartClock } from '../../time/wall-clock'
import { lastEnd } from './assemble'
import { place, readingsOf, type Axis, type Placement } from './line-up'
import { merge, type Scored } from './merge'
import type { Scoring } from './scoring'
import { UNSEEN_CHANGE_WARNING } from './summer-time'

/** All that was scored in a night, on the PSG axis. */
export interface NightScoring extends Pick<
  Scoring,
  'start' | 'duration' | 'events' | 'stages' | 'unknownNames'
> {
  /** Each begins with the name of its file, where it concerns one. */
  warnings: string[]
}

interface ScoringFile {
  name: string
  scoring: Scoring
}

interface Psg {
  name: string
  start: StartClock | null
  duration: number
}

interface NightAxis extends Axis {
  name: string
  /** No file that gave the axis its date left any doubt about it. */
  isDateCertain: boolean
}

const PSG_SLACK_SECONDS = 60

/** Two scorings of one night need not overlap: each may cover a half. */
const NIGHT_SLACK_SECONDS = 6 * SECONDS_PER_HOUR

/** The lower, the more a file knows of when it starts. */
function doubtOf({ scoring }: ScoringFile): number {
  if (scoring.start === null) return 4
  return scoring.start.date === null ? 3 : (scoring.dateWarnings?.length ?? 0)
}

function axisOf(files: readonly ScoringFile[], psg: Psg | null): NightAxis | null {
  const surest = files.toSorted((a, b) => doubtOf(a) - doubtOf(b)).at(0)
  const isDateCertain = surest !== undefined && doubtOf(surest) === 0
  if (!psg?.start) {
    if (!surest?.scoring.start) return null
    const { start, duration } = surest.scoring
    return { name: surest.name, start, duration, slackSeconds: NIGHT_SLACK_SECONDS, isDateCertain }
  }
  const axis = { ...psg, start: psg.start, slackSeconds: PSG_SLACK_SECONDS, isDateCertain: true }
  if (psg.start.date !== null || !surest?.scoring.start) return axis
  // The PSG withholds its date, so the scorings supply it.
  const { offset } = place(surest.scoring, surest.scoring.start, axis)
  const start = { ...movedBy(surest.scoring.start, -offset), timeOfDay: psg.start.timeOfDay }
  return { ...axis, name: surest.name, start, isDateCertain }
}

function described(start: StartClock | null, duration: number): string {
  const lasts = `lasts ${formatDuration(duration)}`
  if (start === null) return lasts
  const date = start.date === null ? '' : ` on ${formatDate(start.date)}`
  return `starts at ${formatTimeOfDay(start.timeOfDay)}${date} and ${lasts}`
}

function checkBelongs({ name, scoring }: ScoringFile, placement: Placement | null, psg: Psg): void {
  const items: Interval[] = [...scoring.events, ...scoring.stages]
  const byClock = placement !== null && psg.start !== null
  const belongs = byClock ? placement.belongs : items.some(({ start }) => start <= psg.duration)
  if (belongs || items.length === 0 || psg.duration === 0) return
  throw new UserError(
    `${name} cannot be the scoring of ${psg.name}: the scoring ${described(scoring.start, scoring.duration)}, the PSG ${described(psg.start, psg.duration)}, and nothing scored falls within it. Check that both are from the same night.`,
  )
}

function placementWarnings(
  { start }: Scoring,
  placement: Placement | null,
  axis: NightAxis | null,
  psg: Psg | null,
): string[] {
  if (axis === null) return []
  if (start === null) {
    if (psg) return []
    return [
      'It has no clock time, and was taken to start with the earliest scoring. Add the EDF to be sure.',
    ]
  }
  if (psg?.start === null) {
    return [`${psg.name} has no start time, and was taken to start with the earliest scoring.`]
  }
  if (placement?.basis !== 'time of day, against the dates') return []
  const [own, other] = [start, axis.start].map((clock) => formatDate(readingsOf(clock)[0]))
  return [
    `It is dated ${own} and ${axis.name} ${other}, so they were lined up by the time of day. Check that both are from the same night.`,
  ]
}

/** A list of events may be too sparse to show the skipped hour that the stages show. */
function lacksSkippedHour({ skippedHour }: Scoring, files: readonly ScoringFile[]): boolean {
  return skippedHour?.certain === false && files.some(({ scoring }) => scoring.skippedHour?.certain)
}

function onAxis(scoring: Scoring, offset: number, skipsHour: boolean): Scored {
  const skippedFrom = skipsHour ? (scoring.skippedHour?.start ?? Infinity) : Infinity
  const steady = (time: number): number =>
    time >= skippedFrom + SECONDS_PER_HOUR ? time - SECONDS_PER_HOUR : time
  const moved = <T extends Interval>(item: T): T =>
    shifted({ ...item, start: steady(item.start), end: steady(item.end) }, offset)
  return { events: scoring.events.map(moved), stages: scoring.stages.map(moved) }
}

/** Of two exports of one scoring, the one with fractions of a second is the better. */
function finestFirst(files: readonly ScoringFile[]): ScoringFile[] {
  const coarse = ({ scoring }: ScoringFile): number =>
    Number(scoring.events.every(({ start }) => Number.isInteger(start)))
  return files.toSorted((a, b) => coarse(a) - coarse(b) || a.name.localeCompare(b.name, 'en'))
}

/** Zero is the start of the PSG or, without one, of the earliest scoring. */
export function combineScorings(files: readonly ScoringFile[], psg: Psg | null): NightScoring {
  const ordered = finestFirst(files)
  const axis = axisOf(ordered, psg)
  const placements = ordered.map(
    ({ scoring }) => axis && scoring.start && place(scoring, scoring.start, axis),
  )
  const offsets = placements.flatMap((placement) => placement?.offset ?? [])
  const zero = psg?.start || offsets.length === 0 ? 0 : Math.min(...offsets)

  const warnings: string[] = []
  let duration = psg?.duration ?? 0
  const parts = ordered.map((file, i) => {
    const { name, scoring } = file
    const placement = placements[i]
    if (psg) checkBelongs(file, placement, psg)
    const skipsHour = lacksSkippedHour(scoring, files)
    const settled = [
      ...(placement?.basis === 'date' && axis?.isDateCertain ? (scoring.dateWarnings ?? []) : []),
      ...(skipsHour ? [UNSEEN_CHANGE_WARNING] : []),
    ]
    const own = scoring.warnings.filter((warning) => !settled.includes(warning))
    for (const warning of [...own, ...placementWarnings(scoring, placement, axis, psg)]) {
      warnings.push(`${name}: ${warning}`)
    }
    const offset = placement ? placement.offset - zero : 0
    const part = onAxis(scoring, offset, skipsHour)
    if (!psg && !skipsHour) duration = Math.max(duration, offset + scoring.duration)
    return part
  })

  const { events, stages, warnings: disagreements } = merge(parts)
  return {
    start: axis && movedBy(axis.start, zero),
    duration: lastEnd(events, lastEnd(stages, duration)),
    events,
    stages,
    unknownNames: [...new Set(ordered.flatMap(({ scoring }) => scoring.unknownNames))],
    warnings: [...warnings, ...disagreements],
  }
}
