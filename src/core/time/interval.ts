/** From `start` up to, and not including, `end`. In seconds unless a name says otherwise. */
export interface Interval {
  start: number
  end: number
}

export function duration(interval: Interval): number {
  return interval.end - interval.start
}

export function midpoint(interval: Interval): number {
  return (interval.start + interval.end) / 2
}

export function totalDuration(intervals: readonly Interval[]): number {
  return intervals.reduce((sum, interval) => sum + duration(interval), 0)
}

export function overlap(a: Interval, b: Interval): number {
  return Math.max(0, Math.min(a.end, b.end) - Math.max(a.start, b.start))
}

export function intersectionOverUnion(a: Interval, b: Interval): number {
  const shared = overlap(a, b)
  return shared === 0 ? 0 : shared / (duration(a) + duration(b) - shared)
}

export function contains(interval: Interval, time: number): boolean {
  return interval.start <= time && time < interval.end
}

export function shifted<T extends Interval>(interval: T, by: number): T {
  return { ...interval, start: interval.start + by, end: interval.end + by }
}

export function byStart(a: Interval, b: Interval): number {
  return a.start - b.start || a.end - b.end
}

/** Joins intervals that are at most `maxGap` apart. The input is ordered by start. */
export function joinNear(intervals: readonly Interval[], maxGap = 0): Interval[] {
  const joined: Interval[] = []
  for (const { start, end } of intervals) {
    const last = joined.at(-1)
    if (last && start - last.end <= maxGap) last.end = Math.max(last.end, end)
    else joined.push({ start, end })
  }
  return joined
}

/** The first index that passes a test which fails and then holds along `items`; else its length. */
export function firstIndexWhere<T>(items: ArrayLike<T>, holds: (item: T) => boolean): number {
  let low = 0
  let high = items.length
  while (low < high) {
    const middle = (low + high) >>> 1
    if (holds(items[middle])) high = middle
    else low = middle + 1
  }
  return low
}

/** Those of some ordered, disjoint intervals that reach into `range`. */
export function touching<T extends Interval>(intervals: readonly T[], range: Interval): T[] {
  return intervals.slice(
    firstIndexWhere(intervals, ({ end }) => end > range.start),
    firstIndexWhere(intervals, ({ start }) => start >= range.end),
  )
}

/** What is left of `intervals` once `holes` are cut out. Both are ordered and disjoint. */
export function without(intervals: readonly Interval[], holes: readonly Interval[]): Interval[] {
  return intervals.flatMap((interval) => {
    const inside = touching(holes, interval)
    const starts = [interval.start, ...inside.map(({ end }) => end)]
    const ends = [...inside.map(({ start }) => start), interval.end]
    return starts
      .map((start, i) => ({ start, end: ends[i] }))
      .filter(({ start, end }) => end > start)
  })
}
