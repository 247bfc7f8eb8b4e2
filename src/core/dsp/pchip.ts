import { firstIndexWhere } from '../time/interval'
import { clamp } from './statistics'

/** The three-point slope at an end, held back so that the curve cannot overshoot. */
function endSlope(width: number, nextWidth: number, secant: number, nextSecant: number): number {
  const slope = ((2 * width + nextWidth) * secant - width * nextSecant) / (width + nextWidth)
  if (Math.sign(slope) !== Math.sign(secant)) return 0
  return Math.abs(slope) > 3 * Math.abs(secant) ? 3 * secant : slope
}

function slopesOf(widths: number[], secants: number[]): number[] {
  const last = widths.length - 1
  if (last === 0) return [secants[0], secants[0]]
  const inner = secants.slice(1).map((after, i) => {
    const before = secants[i]
    if (before * after <= 0) return 0
    const weightBefore = 2 * widths[i + 1] + widths[i]
    const weightAfter = widths[i + 1] + 2 * widths[i]
    return (weightBefore + weightAfter) / (weightBefore / before + weightAfter / after)
  })
  return [
    endSlope(widths[0], widths[1], secants[0], secants[1]),
    ...inner,
    endSlope(widths[last], widths[last - 1], secants[last], secants[last - 1]),
  ]
}

/**
 * The piecewise cubic Hermite curve through points with rising `x`, which is monotone between any
 * two of them. It stays level beyond the first and the last.
 */
export function pchip(x: readonly number[], y: readonly number[]): (at: number) => number {
  if (x.length === 1) return () => y[0]
  const widths = x.slice(1).map((next, i) => next - x[i])
  const secants = widths.map((width, i) => (y[i + 1] - y[i]) / width)
  const slopes = slopesOf(widths, secants)
  return (at) => {
    const i = clamp(firstIndexWhere(x, (knot) => knot > at) - 1, 0, widths.length - 1)
    const t = clamp((at - x[i]) / widths[i], 0, 1)
    const bend = (1 - t) * (slopes[i] - secants[i]) - t * (slopes[i + 1] - secants[i])
    return y[i] + widths[i] * t * (secants[i] + (1 - t) * bend)
  }
}
