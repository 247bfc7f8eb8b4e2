import { sum } from '../dsp/statistics'

const BIN_COUNT = 256

/**
 * The border that best parts values into a low and a high group: the one with the most variance
 * between them. It is an edge of a histogram's bins, and the high group lies at or above it.
 */
export function otsuThreshold(values: ArrayLike<number>): number {
  let low = Infinity
  let high = -Infinity
  for (let i = 0; i < values.length; i++) {
    low = Math.min(low, values[i])
    high = Math.max(high, values[i])
  }
  if (!(high > low)) return low
  const width = (high - low) / BIN_COUNT
  const counts = new Float64Array(BIN_COUNT)
  const totals = new Float64Array(BIN_COUNT)
  for (let i = 0; i < values.length; i++) {
    const bin = Math.min(BIN_COUNT - 1, Math.floor((values[i] - low) / width))
    counts[bin]++
    totals[bin] += values[i]
  }

  const total = sum(totals)
  let best = { edge: 1, variance: 0 }
  let below = 0
  let totalBelow = 0
  for (let edge = 1; edge < BIN_COUNT; edge++) {
    below += counts[edge - 1]
    totalBelow += totals[edge - 1]
    const above = values.length - below
    const variance = below * above * (totalBelow / below - (total - totalBelow) / above) ** 2
    if (variance > best.variance) best = { edge, variance }
  }
  return low + best.edge * width
}
