import { duration, firstIndexWhere, intersectionOverUnion, type Interval } from '../time/interval'

const MIN_INTERSECTION_OVER_UNION = 0.3

/** Pairs intervals one to one, the best fit first. */
export function matchIntervals<A extends Interval, B extends Interval>(
  truth: readonly A[],
  found: readonly B[],
): Map<A, B> {
  const ordered = found.toSorted((x, y) => x.start - y.start)
  const indexAt = (time: number): number => firstIndexWhere(ordered, ({ start }) => start >= time)
  const candidates = truth.flatMap((a) =>
    ordered
      // One that starts earlier is too long to fit.
      .slice(indexAt(a.start - duration(a) / MIN_INTERSECTION_OVER_UNION), indexAt(a.end))
      .map((b) => ({ a, b, fit: intersectionOverUnion(a, b) }))
      .filter(({ fit }) => fit >= MIN_INTERSECTION_OVER_UNION),
  )
  const matches = new Map<A, B>()
  const taken = new Set<B>()
  for (const { a, b } of candidates.sort((x, y) => y.fit - x.fit)) {
    if (matches.has(a) || taken.has(b)) continue
    matches.set(a, b)
    taken.add(b)
  }
  return matches
}
