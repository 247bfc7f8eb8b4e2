import { formatTimeOfDay, SECONDS_PER_DAY, SECONDS_PER_HOUR } from '../../time/wall-clock'
import type { WallClock } from '../../time/wall-clock'
import { EPOCH_SECONDS } from './stages'

// A file names no zone, and many recorders count on through a change of the clocks. So a change is
// believed only where the rows show it.

/** A row's times as the clock showed them. Without a date they count from some midnight. */
export interface ClockSpan {
  start: WallClock
  end: WallClock
  /** The end is a clock time too, and not the start plus a stated length. */
  endsByClock: boolean
}

export interface SteadyTimes {
  /** As a clock that was never changed would have shown them. */
  spans: ClockSpan[]
  skippedHour?: { start: WallClock; certain: boolean }
  warnings: string[]
}

const HOUR = SECONDS_PER_HOUR

/** Rows stray this far from their order without any change of the clock. */
const DISORDER_SECONDS = 2 * EPOCH_SECONDS

/** A list in order of time has about this many rows, or more. */
const MIN_LIST_ROWS = 4

/** Rows this close to both sides of a change can show it. */
const NEAR_SECONDS = 900

/** Somewhere on earth the clocks change in each of these. */
const MONTHS_OF_CHANGE = [3, 4, 9, 10, 11]

/** The Sundays of Europe, North America and Australia, as a month and the first possible day. */
const SUNDAYS = {
  forward: [
    [3, 25],
    [3, 8],
    [10, 1],
  ],
  back: [
    [10, 25],
    [11, 1],
    [4, 1],
  ],
}

function isDayOfChange(clock: WallClock, direction: keyof typeof SUNDAYS): boolean {
  const date = new Date(clock * 1000)
  const day = date.getUTCDate()
  return SUNDAYS[direction].some(
    ([month, first]) =>
      date.getUTCDay() === 0 && date.getUTCMonth() + 1 === month && day >= first && day < first + 7,
  )
}

function hourOf(clock: WallClock): WallClock {
  return Math.floor(clock / HOUR) * HOUR
}

/** The hour that is skipped or repeated begins at one, two or three at night. */
function mayChangeAt(hour: WallClock, dated: boolean): boolean {
  const date = new Date(hour * 1000)
  const inSeason = !dated || MONTHS_OF_CHANGE.includes(date.getUTCMonth() + 1)
  return inSeason && date.getUTCHours() >= 1 && date.getUTCHours() <= 3
}

function shown(clock: WallClock): string {
  return formatTimeOfDay(clock).slice(0, 5)
}

/** Rows may come in several lists, each in order of time, such as one for each kind of event. */
function undoStepBack(spans: readonly ClockSpan[], dated: boolean): SteadyTimes | null {
  const steps = spans.flatMap(({ start }, i) =>
    i > 0 && start < spans[i - 1].start - DISORDER_SECONDS ? [i] : [],
  )
  const repeats = steps.filter((i) => {
    const [from, to] = [spans[i - 1].start, spans[i].start]
    const beginsAnew = Math.abs(to - spans[0].start) <= DISORDER_SECONDS
    if (beginsAnew || hourOf(to) !== hourOf(from) || !mayChangeAt(hourOf(to), dated)) return false
    return (dated && isDayOfChange(to, 'back')) || from - to >= HOUR - NEAR_SECONDS
  })
  if (repeats.length === 0) return null
  const hour = hourOf(spans[repeats[0]].start)
  const onTheDay = dated && isDayOfChange(hour, 'back')
  // With more steps back, the rows are simply not in order of time.
  if (steps.length > Math.max(1, onTheDay ? spans.length / MIN_LIST_ROWS : 0)) return null

  const [stepsAt, repeatsAt] = [new Set(steps), new Set(repeats)]
  let isSecondPass = false
  return {
    spans: spans.map((span, i) => {
      if (stepsAt.has(i)) isSecondPass = repeatsAt.has(i)
      const startsAfter = span.start >= hour + HOUR || (isSecondPass && span.start >= hour)
      const endsAfter = startsAfter || (span.end < span.start && hourOf(span.end) === hour)
      return {
        ...span,
        start: span.start + (startsAfter ? HOUR : 0),
        end: span.end + (endsAfter ? HOUR : 0),
      }
    }),
    warnings: [
      `The clock goes back to ${shown(hour)}, as at the end of summer time. Later rows were moved on by an hour.`,
    ],
  }
}

function undoStepForward(spans: readonly ClockSpan[], dated: boolean): SteadyTimes | null {
  const ordered = spans.toSorted((a, b) => a.start - b.start)
  let reached = -Infinity
  for (let i = 1; i < ordered.length; i++) {
    const [before, after] = [ordered[i - 1], ordered[i]]
    // A clock time an hour on may itself lie across the change.
    if (!before.endsByClock || before.end < before.start + HOUR)
      reached = Math.max(reached, before.end)
    // Of several empty hours, the one from two o'clock is skipped in most countries.
    const two = Math.floor(after.start / SECONDS_PER_DAY) * SECONDS_PER_DAY + 2 * HOUR
    const hour = [two, two - HOUR, two + HOUR].find(
      (start) => before.start < start && after.start >= start + HOUR,
    )
    if (hour === undefined || !mayChangeAt(hour, dated) || reached >= hour + HOUR) continue
    const slack = after.start - Math.max(before.start, Math.min(reached, after.start - HOUR)) - HOUR
    const onTheDay = dated && isDayOfChange(hour, 'forward')
    // A long stage that runs far into the hour shows a change only by ending an hour early.
    const runsIn = reached > hour + DISORDER_SECONDS && Math.abs(reached + HOUR - after.start) > 1
    if (runsIn && !onTheDay) continue
    if (slack <= (onTheDay ? NEAR_SECONDS : EPOCH_SECONDS)) {
      const steady = (clock: WallClock): WallClock => (clock >= hour + HOUR ? clock - HOUR : clock)
      return {
        spans: spans.map((span) => ({ ...span, start: steady(span.start), end: steady(span.end) })),
        skippedHour: { start: hour, certain: true },
        warnings: [
          `The clock skips the hour from ${shown(hour)}, as at the start of summer time. Later rows were moved back by an hour.`,
        ],
      }
    }
    if (onTheDay) {
      const skippedHour = { start: hour, certain: false }
      return { spans: [...spans], skippedHour, warnings: [UNSEEN_CHANGE_WARNING] }
    }
  }
  return null
}

export const UNSEEN_CHANGE_WARNING =
  'In some countries the clocks change in this night, and the rows do not show whether this one did. If so, the later events are an hour out.'

/** Rows that follow each other closely through the small hours show that nothing changed. */
function mayHideStepBack(spans: readonly ClockSpan[]): boolean {
  return spans.some(({ start }, i) => {
    const hour = hourOf(start)
    const followsPause = i > 0 && start - spans[i - 1].end > NEAR_SECONDS
    return followsPause && mayChangeAt(hour, true) && isDayOfChange(hour, 'back')
  })
}

/** Takes a change to or from summer time out of rows that are in the file's order. */
export function steadyTimes(spans: readonly ClockSpan[], dated: boolean): SteadyTimes {
  return (
    undoStepBack(spans, dated) ??
    undoStepForward(spans, dated) ?? {
      spans: [...spans],
      warnings: dated && mayHideStepBack(spans) ? [UNSEEN_CHANGE_WARNING] : [],
    }
  )
}
