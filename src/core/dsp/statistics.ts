export function sum(values: ArrayLike<number>): number {
  let total = 0
  for (let i = 0; i < values.length; i++) total += values[i]
  return total
}

export function mean(values: ArrayLike<number>): number {
  return sum(values) / values.length
}

/** Of the values themselves, and not of a population that they were drawn from. */
export function standardDeviation(values: ArrayLike<number>): number {
  const centre = mean(values)
  let total = 0
  for (let i = 0; i < values.length; i++) total += (values[i] - centre) ** 2
  return Math.sqrt(total / values.length)
}

/** Hoare's selection: puts the value of this rank in its place, with none smaller after it. */
function select(values: Float64Array, rank: number): void {
  for (let low = 0, high = values.length - 1; low < high;) {
    const [a, b, c] = [values[low], values[(low + high) >> 1], values[high]]
    const pivot = Math.max(Math.min(a, b), Math.min(Math.max(a, b), c))
    let i = low
    let j = high
    while (i <= j) {
      while (values[i] < pivot) i++
      while (values[j] > pivot) j--
      if (i > j) break
      const held = values[i]
      values[i++] = values[j]
      values[j--] = held
    }
    if (j < rank) low = i
    if (rank < i) high = j
  }
}

/** Interpolated between ranks, as NumPy does by default. NaN for no values. */
export function quantile(values: ArrayLike<number>, share: number): number {
  const copy = new Float64Array(values)
  if (copy.length === 0 || copy.includes(NaN))
    return quantileOfSorted(copy.sort(), copy.length, share)
  const below = Math.floor(share * (copy.length - 1))
  select(copy, below)
  for (let i = below + 2; i < copy.length; i++)
    if (copy[i] < copy[below + 1]) copy[below + 1] = copy[i]
  return quantileOfSorted(copy, copy.length, share)
}

/** As `quantile`, of the first `count` values, which are in order. */
export function quantileOfSorted(sorted: ArrayLike<number>, count: number, share: number): number {
  if (count === 0) return NaN
  const rank = share * (count - 1)
  const below = sorted[Math.floor(rank)]
  return below + (rank % 1) * (sorted[Math.ceil(rank)] - below)
}

export function median(values: ArrayLike<number>): number {
  return quantile(values, 0.5)
}

export function indexOfMax(values: ArrayLike<number>): number {
  let best = 0
  for (let i = 1; i < values.length; i++) if (values[i] > values[best]) best = i
  return best
}

export function clamp(value: number, low: number, high: number): number {
  return Math.min(high, Math.max(low, value))
}

export function roundTo(value: number, decimals: number): number {
  // Adding zero turns −0 into 0.
  return Math.round(value * 10 ** decimals) / 10 ** decimals + 0
}

export function powerToDb(power: number): number {
  return (10 / Math.LN10) * Math.log(power)
}

export function dbToAmplitude(db: number): number {
  return 10 ** (db / 20)
}

export interface Line {
  intercept: number
  slope: number
}

/** The least-squares line. Where all x are the same, it is level. */
export function fitLine(x: readonly number[], y: readonly number[]): Line {
  const meanX = mean(x)
  const meanY = mean(y)
  const spread = sum(x.map((value) => (value - meanX) ** 2))
  const slope =
    spread === 0 ? 0 : sum(x.map((value, i) => (value - meanX) * (y[i] - meanY))) / spread
  return { intercept: meanY - slope * meanX, slope }
}
