export interface SelectionOptions {
  /** How many of the best-ranked features are tried at all. */
  poolSize: number
  mostFeatures: number
  /** A further feature must raise the merit by more than this. */
  leastGain: number
}

/**
 * Linear forward selection: ranks the features once by `ranks`, highest first, and then adds from
 * the top of that list whichever raises the merit most. Gives their indices, in the order chosen.
 */
export function selectForward(
  ranks: readonly number[],
  meritOf: (features: readonly number[]) => number,
  { poolSize, mostFeatures, leastGain }: SelectionOptions,
): number[] {
  const pool = [...ranks.keys()].sort((a, b) => ranks[b] - ranks[a] || a - b).slice(0, poolSize)
  const chosen: number[] = []
  let merit = -Infinity
  while (chosen.length < mostFeatures && pool.length > 0) {
    const merits = pool.map((feature) => meritOf([...chosen, feature]))
    const best = Math.max(...merits)
    if (best <= merit + leastGain) break
    chosen.push(...pool.splice(merits.indexOf(best), 1))
    merit = best
  }
  return chosen
}
