import { FormatError } from '../../errors'
import { formatDate, SECONDS_PER_DAY, SECONDS_PER_HOUR } from '../../time/wall-clock'
import { startClockAt, timeOfDayDifference } from '../../time/wall-clock'
import type { StartClock, WallClock } from '../../time/wall-clock'
import type { Stamp, WrittenDate } from '../table/stamps'
import type { Draft, Named } from './assemble'
import { possibleOrders } from './date-order'
import { acrossMidnight } from './midnight'
import type { DateOrder, ScoringChoices } from './scoring'
import { steadyTimes, type ClockSpan } from './summer-time'

/** An event or a stage that a file places by the clock. */
export interface ClockRow extends Named {
  start: Stamp
  /** A length in seconds, or the clock time of the end. */
  until: number | Stamp
}

/** What a file says above its rows. Without a time of day, it starts with its earliest row. */
export interface StatedStart {
  date?: WrittenDate | null
  timeOfDay?: number
  /** From the same computer but not from the night. They can show the order of day and month. */
  otherDates?: WrittenDate[]
}

const NOON = 12 * SECONDS_PER_HOUR

function checkStamps(rows: readonly ClockRow[]): void {
  const undated = rows.find(({ start }) => start.date === null)
  if (undated && rows.some(({ start }) => start.date !== null)) {
    throw new FormatError(`${undated.place} has no date, where other rows have one. Add it.`)
  }
  if (rows.length > 0 && rows.every(({ start }) => !start.hasSeconds)) {
    throw new FormatError(
      `${rows[0].place} and those after it give times without seconds, as a spreadsheet saves them. Use the original export, or format the times as hh:mm:ss.`,
    )
  }
}

function startsOf(rows: readonly ClockRow[], stated: StatedStart, order: DateOrder): WallClock[] {
  if (rows.at(0)?.start.date)
    return rows.map(({ start }) => (start.date?.[order] ?? 0) + start.timeOfDay)
  const times = rows.map(({ start }) => start.timeOfDay)
  return acrossMidnight(times, stated.timeOfDay ?? null).map(
    (seconds) => (stated.date?.[order] ?? 0) + seconds,
  )
}

function spanOf({ until }: ClockRow, start: WallClock, order: DateOrder): ClockSpan {
  if (typeof until === 'number') return { start, end: start + until, endsByClock: false }
  const date = until.date?.[order] ?? null
  const end =
    date === null ? start + timeOfDayDifference(start, until.timeOfDay) : date + until.timeOfDay
  return { start, end, endsByClock: true }
}

function zeroOf(spans: readonly ClockSpan[], stated: StatedStart, order: DateOrder): WallClock {
  const earliest = spans.reduce((first, { start }) => Math.min(first, start), Infinity)
  if (stated.timeOfDay === undefined) return earliest
  const date = stated.date?.[order] ?? null
  if (date !== null || spans.length === 0) return (date ?? 0) + stated.timeOfDay
  return earliest + timeOfDayDifference(earliest, stated.timeOfDay)
}

function dateWarningsOf({ date, swappedDate }: StartClock, mayBeEveningBefore: boolean): string[] {
  const warnings: string[] = []
  if (date !== null && swappedDate !== null) {
    warnings.push(
      `The date was read day first, as ${formatDate(date)}. With the month first it is ${formatDate(swappedDate)}.`,
    )
  }
  if (date !== null && mayBeEveningBefore) {
    warnings.push(
      `The first row comes after midnight, and was dated ${formatDate(date)}. If the recording began the evening before, it lies on ${formatDate(date + SECONDS_PER_DAY)}.`,
    )
  }
  return warnings
}

/** Counts rows from the file's start, through midnight and any change of the clocks. */
export function placeByClock(
  rows: readonly ClockRow[],
  stated: StatedStart,
  choices: ScoringChoices,
): Omit<Draft, 'format'> & { warnings: string[] } {
  if (rows.length === 0 && stated.timeOfDay === undefined) return { entries: [], warnings: [] }
  checkStamps(rows)
  const rowsAreDated = Boolean(rows.at(0)?.start.date)
  const dates = rows
    .flatMap(({ start, until }) => [start.date, typeof until === 'number' ? null : until.date])
    .concat(stated.date ?? null)
    .filter((date) => date !== null)
  const orders = possibleOrders(dates, stated.otherDates ?? [], choices.dateOrder)
  const dated = rowsAreDated || Boolean(stated.date)
  const [likelier, swapped = likelier] = orders.map((order) => {
    const starts = startsOf(rows, stated, order)
    return rows.map((row, i) => spanOf(row, starts[i], order))
  })
  const { spans: steady, skippedHour, warnings } = steadyTimes(likelier, dated)
  const zero = zeroOf(steady, stated, orders[0])
  const swapSeconds =
    zeroOf(swapped, stated, orders.at(-1) ?? orders[0]) - zeroOf(likelier, stated, orders[0])

  const { date, timeOfDay } = startClockAt(zero)
  const start: StartClock = {
    timeOfDay: Math.round(timeOfDay * 1e6) / 1e6,
    date: dated ? date : null,
    swappedDate: swapSeconds === 0 ? null : startClockAt(zero + swapSeconds).date,
  }
  const mayBeDatedEveningBefore =
    dated && !rowsAreDated && stated.timeOfDay === undefined && timeOfDay < NOON
  const dateWarnings = dateWarningsOf(start, mayBeDatedEveningBefore)
  if (rows.some((row) => row.start.isUtc)) {
    warnings.push("The times are marked as UTC, and were read as the lab's own clock.")
  }
  return {
    start,
    entries: rows.map(({ place, label, meaning, until }, i) => {
      const start = steady[i].start - zero
      const end = typeof until === 'number' ? start + until : steady[i].end - zero
      return { place, label, meaning, start, end }
    }),
    warnings: [...dateWarnings, ...warnings],
    dateWarnings,
    mayBeDatedEveningBefore,
    skippedHour: skippedHour && { ...skippedHour, start: skippedHour.start - zero },
  }
}
