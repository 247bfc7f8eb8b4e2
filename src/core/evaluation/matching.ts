import { intersectionOverUnion, type Interval } from '../time/interval'

const MIN_INTERSECTION_OVER_UNION = 0.3

/** Pairs intervals one to one, the best fit first. */
export function matchIntervals<A extends Interval, B extends Interval>(
  truth: readonly A[],
  found: readonly B[],
): Map<A, B> {
  const candidates = truth.flatMap((a) =>
    found
      .filter((b) => b.start < a.end && intersectionOverUnion(a, b) >= MIN_INTERSECTION_OVER_UNION)
      .map((b) => ({ a, b, fit: intersectionOverUnion(a, b) })),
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
