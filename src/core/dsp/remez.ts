/** A band's edges are in cycles per sample, from 0 to 0.5. */
export interface Band {
  from: number
  to: number
  gain: number
}

interface Grid {
  /** cos(2πf), in which the response is a polynomial. */
  x: Float64Array
  gain: Float64Array
  band: Uint8Array
}

const GRID_POINTS_PER_RIPPLE = 16
const MAX_EXCHANGES = 60

function makeGrid(bands: readonly Band[], coefficients: number): Grid {
  const step = 0.5 / (GRID_POINTS_PER_RIPPLE * coefficients)
  const points = bands.flatMap(({ from, to, gain }, band) => {
    const count = Math.max(2, Math.round((to - from) / step) + 1)
    return Array.from({ length: count }, (_, i) => {
      const frequency = from + ((to - from) * i) / (count - 1)
      return { x: Math.cos(2 * Math.PI * frequency), gain, band }
    })
  })
  return {
    x: Float64Array.from(points, (point) => point.x),
    gain: Float64Array.from(points, (point) => point.gain),
    band: Uint8Array.from(points, (point) => point.band),
  }
}

/** The polynomial whose error has one size and alternating signs at the given grid points. */
function equirippleThrough(grid: Grid, extremes: readonly number[]): (x: number) => number {
  const nodes = Float64Array.from(extremes, (index) => grid.x[index])
  const weights = nodes.map((node, i) => {
    // Doubling each factor keeps a product of hundreds of them within range.
    let product = 1
    for (let j = 0; j < nodes.length; j++) if (j !== i) product *= 2 * (node - nodes[j])
    return 1 / product
  })
  const sign = (i: number): number => (i % 2 === 0 ? 1 : -1)
  const ripple =
    weights.reduce((sum, weight, i) => sum + weight * grid.gain[extremes[i]], 0) /
    weights.reduce((sum, weight, i) => sum + weight * sign(i), 0)
  const values = nodes.map((_, i) => grid.gain[extremes[i]] - sign(i) * ripple)

  return (x) => {
    let numerator = 0
    let denominator = 0
    for (let i = 0; i < nodes.length; i++) {
      if (x === nodes[i]) return values[i]
      const term = weights[i] / (x - nodes[i])
      numerator += term * values[i]
      denominator += term
    }
    return numerator / denominator
  }
}

/** The `count` largest peaks of the error whose signs alternate. */
function alternatingPeaks(grid: Grid, error: Float64Array, count: number): number[] {
  const size = (index: number): number => Math.abs(error[index])
  const peaks: number[] = []
  for (let i = 0; i < error.length; i++) {
    const sign = Math.sign(error[i])
    const tops = (j: number): boolean =>
      grid.band[j] !== grid.band[i] || sign * error[i] >= sign * error[j]
    if (!tops(i - 1) || !tops(i + 1)) continue
    const last = peaks.at(-1)
    if (last === undefined || Math.sign(error[last]) !== sign) peaks.push(i)
    else if (size(i) > size(last)) peaks[peaks.length - 1] = i
  }
  while (peaks.length > count) {
    const last = peaks.length - 1
    const weakest = peaks.reduce((best, peak, i) => (size(peak) < size(peaks[best]) ? i : best), 0)
    if (peaks.length === count + 1 || weakest === 0 || weakest === last) {
      peaks.splice(size(peaks[0]) < size(peaks[last]) ? 0 : last, 1)
    } else {
      // An inner peak goes with its weaker neighbour, or the signs would stop alternating.
      peaks.splice(size(peaks[weakest - 1]) < size(peaks[weakest + 1]) ? weakest - 1 : weakest, 2)
    }
  }
  return peaks
}

function tapsOf(response: (x: number) => number, tapCount: number): Float64Array {
  const half = (tapCount - 1) / 2
  const cosines = Float64Array.from({ length: tapCount }, (_, k) =>
    Math.cos((2 * Math.PI * k) / tapCount),
  )
  const samples = cosines.slice(0, half + 1).map(response)
  const taps = new Float64Array(tapCount)
  for (let n = 0; n <= half; n++) {
    let sum = samples[0]
    for (let k = 1; k <= half; k++) sum += 2 * samples[k] * cosines[(k * n) % tapCount]
    taps[half - n] = taps[half + n] = sum / tapCount
  }
  return taps
}

/** Parks–McClellan design of a linear-phase FIR filter, with the same ripple in every band. */
export function remez(tapCount: number, bands: readonly Band[]): Float64Array {
  if (tapCount % 2 !== 1) throw new RangeError('The number of taps must be odd')
  const coefficients = (tapCount + 1) / 2
  const grid = makeGrid(bands, coefficients)
  let extremes = Array.from({ length: coefficients + 1 }, (_, i) =>
    Math.round((i * (grid.x.length - 1)) / coefficients),
  )
  for (let exchange = 0; exchange < MAX_EXCHANGES; exchange++) {
    const response = equirippleThrough(grid, extremes)
    const error = grid.x.map((x, i) => grid.gain[i] - response(x))
    const peaks = alternatingPeaks(grid, error, extremes.length)
    if (peaks.length < extremes.length) break
    const sizes = peaks.map((peak) => Math.abs(error[peak]))
    if (Math.max(...sizes) < 1.0001 * Math.min(...sizes)) return tapsOf(response, tapCount)
    extremes = peaks
  }
  throw new Error('The Remez exchange did not converge')
}
