/**
 * What a clock on the lab's wall showed, as seconds after it showed 1970-01-01 00:00. It has no
 * zone. `Date`'s UTC methods serve as a plain calendar, so the workstation's zone changes nothing.
 */
export type WallClock = number

export const SECONDS_PER_HOUR = 3600
export const SECONDS_PER_DAY = 86_400

/** Midnight at the start of a date, or null where the calendar has no such date. */
export function calendarDate(year: number, month: number, day: number): WallClock | null {
  const date = new Date(Date.UTC(year, month - 1, day))
  const exists =
    date.getUTCFullYear() === year && date.getUTCMonth() === month - 1 && date.getUTCDate() === day
  return exists ? date.getTime() / 1000 : null
}

/** Seconds after midnight, or null where no clock shows that time. */
export function timeOfDay(hours: number, minutes: number, seconds: number): number | null {
  const exists =
    hours >= 0 && hours < 24 && minutes >= 0 && minutes < 60 && seconds >= 0 && seconds < 60
  return exists ? hours * SECONDS_PER_HOUR + minutes * 60 + seconds : null
}

/** The shortest way from one time of day to another, forwards or back, whatever their dates. */
export function timeOfDayDifference(from: number, to: number): number {
  const difference = to - from
  return difference - Math.round(difference / SECONDS_PER_DAY) * SECONDS_PER_DAY
}

/** Two-digit years run from 1985 to 2084, as in EDF. */
export function fullYear(year: number): number {
  return year >= 100 ? year : year + (year >= 85 ? 1900 : 2000)
}

/** `2024-05-30T22:41:07`, with a fraction where there is one. */
export function formatWallClock(clock: WallClock): string {
  const microseconds = Math.round(clock * 1e6)
  const seconds = Math.floor(microseconds / 1e6)
  const whole = new Date(seconds * 1000).toISOString().slice(0, 19)
  const fraction = String(microseconds - seconds * 1e6).padStart(6, '0')
  return fraction === '000000' ? whole : `${whole}.${fraction.replace(/000$/, '')}`
}

export function formatDate(clock: WallClock): string {
  return formatWallClock(clock).slice(0, 10)
}

/** `22:41:07`, or with one decimal `22:41:07.3`. */
export function formatTimeOfDay(clock: WallClock, decimals = 0): string {
  const text = new Date(Math.round(clock * 1000)).toISOString()
  return text.slice(11, decimals === 0 ? 19 : 20 + decimals)
}

/** `7 h 52 min`, `40 min` or `12 s`. */
export function formatDuration(seconds: number): string {
  if (seconds < 59.5) return `${Math.round(seconds)} s`
  const minutes = Math.round(seconds / 60)
  if (minutes < 60) return `${minutes} min`
  return `${Math.floor(minutes / 60)} h ${String(minutes % 60).padStart(2, '0')} min`
}

/** When a file says that it starts. Many give a time of day and no date. */
export interface StartClock {
  timeOfDay: number
  date: WallClock | null
  /** The other reading of a date such as 12/03/2025, where nothing in the file rules it out. */
  swappedDate: WallClock | null
}

export function startClockAt(clock: WallClock): StartClock {
  const date = Math.floor(clock / SECONDS_PER_DAY) * SECONDS_PER_DAY
  return { timeOfDay: clock - date, date, swappedDate: null }
}

export function wallClockOf(start: StartClock | null): WallClock | null {
  return start === null || start.date === null ? null : start.date + start.timeOfDay
}

export function movedBy(start: StartClock, seconds: number): StartClock {
  const dateOf = (date: WallClock | null): WallClock | null =>
    date === null ? null : startClockAt(date + start.timeOfDay + seconds).date
  const { timeOfDay } = startClockAt(start.timeOfDay + seconds)
  return { timeOfDay, date: dateOf(start.date), swappedDate: dateOf(start.swappedDate) }
}

/** `2024-05-30 22:41:07`, or the time alone where there is no date. */
export function formatStart({ date, timeOfDay }: StartClock): string {
  return `${date === null ? '' : `${formatDate(date)} `}${formatTimeOfDay(timeOfDay)}`
}
