/** The weights add up to 1. */
export function weightedMean(values: ArrayLike<number>, weights: ArrayLike<number>): number {
  let total = 0
  for (let i = 0; i < values.length; i++) total += weights[i] * values[i]
  return total
}

export function weightedCovariance(
  a: ArrayLike<number>,
  b: ArrayLike<number>,
  weights: ArrayLike<number>,
): number {
  const meanA = weightedMean(a, weights)
  const meanB = weightedMean(b, weights)
  let total = 0
  for (let i = 0; i < a.length; i++) total += weights[i] * (a[i] - meanA) * (b[i] - meanB)
  return total
}

export function weightedSpread(values: ArrayLike<number>, weights: ArrayLike<number>): number {
  return Math.sqrt(weightedCovariance(values, values, weights))
}

/** The mean size of a step over `lag` values. */
export function weightedChange(
  values: ArrayLike<number>,
  weights: ArrayLike<number>,
  lag: number,
): number {
  let total = 0
  for (let i = lag; i < values.length; i++) {
    total += ((weights[i] + weights[i - lag]) / 2) * Math.abs(values[i] - values[i - lag])
  }
  return total
}

export function toWeights(values: Float64Array): Float64Array {
  const total = values.reduce((a, b) => a + b, 0)
  return values.map((value) => (total > 0 ? value / total : 1 / values.length))
}

export function meanSquare(samples: ArrayLike<number>): number {
  let total = 0
  for (let i = 0; i < samples.length; i++) total += samples[i] * samples[i]
  return total / samples.length
}
