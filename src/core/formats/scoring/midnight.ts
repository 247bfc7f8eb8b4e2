import { SECONDS_PER_DAY, SECONDS_PER_HOUR, timeOfDayDifference } from '../../time/wall-clock'

/** An event may begin a little before the start that a file states. */
const EARLY_SECONDS = 600

/** The longest pause between the rows of a recording that runs for days. */
const MAX_PAUSE_SECONDS = 8 * SECONDS_PER_HOUR

/** Null unless the rows run forwards, in order, for more than a day. */
function overSeveralDays(times: readonly number[], from: number): number[] | null {
  let clock = from
  const clocks: number[] = []
  for (const time of times) {
    const step = timeOfDayDifference(clock, time)
    if (step < -SECONDS_PER_HOUR || step > MAX_PAUSE_SECONDS) return null
    clock = time + Math.round((clock + step - time) / SECONDS_PER_DAY) * SECONDS_PER_DAY
    clocks.push(clock)
  }
  return clock - from >= SECONDS_PER_DAY - EARLY_SECONDS ? clocks : null
}

/** The night begins after the longest stretch of the clock's face that holds no row. */
function firstOfNight(times: readonly number[]): number {
  const ordered = times.toSorted((a, b) => a - b)
  let first = ordered[0]
  let longest = first + SECONDS_PER_DAY - ordered[ordered.length - 1]
  for (let i = 1; i < ordered.length; i++) {
    const pause = ordered[i] - ordered[i - 1]
    if (pause > longest) [first, longest] = [ordered[i], pause]
  }
  return first
}

/** Turns times of day, in any order, into seconds from the midnight before the night's start. */
export function acrossMidnight(times: readonly number[], statedStart: number | null): number[] {
  if (times.length === 0) return []
  const from = statedStart === null ? firstOfNight(times) : statedStart - EARLY_SECONDS
  return (
    overSeveralDays(times, statedStart ?? times[0]) ??
    times.map((time) => time + Math.ceil((from - time) / SECONDS_PER_DAY) * SECONDS_PER_DAY)
  )
}
