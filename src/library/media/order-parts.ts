import { basename } from 'node:path'
import { UserError } from '../../core/errors'
import { MAX_BREAK_SECONDS } from '../../core/night/group-files'
import { formatDuration } from '../../core/time/wall-clock'
import type { Probe } from './probe'

/** Clock times come in whole seconds, and a recorder takes a moment to open its next file. */
const CLOCK_SLACK_SECONDS = 2.5

const byNumbersInNames = new Intl.Collator('en', { numeric: true })

export function compareNames(a: string, b: string): number {
  return byNumbersInNames.compare(basename(a), basename(b)) || byNumbersInNames.compare(a, b)
}

/** By their clock times where each has its own, else by the numbers in their names. */
export function orderParts(parts: readonly Probe[]): Probe[] {
  const clocks = new Set(parts.map(({ start }) => start))
  const byClock = clocks.size === parts.length && !clocks.has(null)
  return parts.toSorted((a, b) =>
    byClock ? (a.start ?? 0) - (b.start ?? 0) : compareNames(a.path, b.path),
  )
}

/** From each part's end to the next one's start. NaN where one has no clock. */
function stepsBefore(parts: readonly Probe[]): number[] {
  return parts.map(({ start }, i) => {
    const previous = parts[i - 1]
    if (i === 0) return 0
    return (
      (start ?? NaN) -
      (previous.start ?? NaN) -
      (previous.statedSeconds ?? previous.estimatedSeconds)
    )
  })
}

/** Two cameras on one bed look like parts, and would double the night. */
export function overlapWarnings(parts: readonly Probe[]): string[] {
  const i = stepsBefore(parts).findIndex((seconds) => seconds <= -CLOCK_SLACK_SECONDS)
  if (i === -1) return []
  return [
    `By their clocks ${basename(parts[i - 1].path)} and ${basename(parts[i].path)} overlap. They were joined end to end: if they show the same time, leave one out.`,
  ]
}

/**
 * How long the recorder stood still before each of the ordered parts. Clock times that make parts
 * overlap are those of a copy or a conversion, and show no breaks.
 */
export function breaksBefore(parts: readonly Probe[]): number[] {
  const breaks = stepsBefore(parts)
  if (!breaks.every((seconds) => seconds > -CLOCK_SLACK_SECONDS)) return parts.map(() => 0)

  const tooLong = breaks.findIndex((seconds) => seconds > MAX_BREAK_SECONDS)
  if (tooLong !== -1) {
    throw new UserError(
      `${parts[tooLong].path} starts ${formatDuration(breaks[tooLong])} after ${parts[tooLong - 1].path} ` +
        'ends, so they are not parts of one night. Give one night at a time.',
    )
  }
  return breaks.map((seconds) => (seconds > CLOCK_SLACK_SECONDS ? seconds : 0))
}
