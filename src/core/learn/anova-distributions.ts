// The tails of the two distributions behind ANOVA and Tukey's test.

/** Stirling's series, after stepping up to where it is exact to rounding. */
function logGamma(x: number): number {
  if (x < 15) return logGamma(x + 1) - Math.log(x)
  const series = 1 / (12 * x) - 1 / (360 * x ** 3) + 1 / (1260 * x ** 5) - 1 / (1680 * x ** 7)
  return (x - 0.5) * Math.log(x) - x + Math.log(2 * Math.PI) / 2 + series
}

/** The regularised incomplete beta function, by its power series on the side where that shrinks. */
function betaShare(x: number, a: number, b: number): number {
  if (x <= 0) return 0
  if (x > (a + 1) / (a + b + 2)) return 1 - betaShare(1 - x, b, a)
  let series = 0
  for (let n = 0, term = 1; term > 1e-16 * series; n++) {
    series += term
    term *= (x * (a + b + n)) / (a + 1 + n)
  }
  const logBeta = logGamma(a) + logGamma(b) - logGamma(a + b)
  return (Math.exp(a * Math.log(x) + b * Math.log1p(-x) - logBeta) * series) / a
}

/** The chance of an F this large or larger, with these degrees of freedom. */
export function fTail(f: number, between: number, within: number): number {
  return betaShare(within / (within + between * f), within / 2, between / 2)
}

/** A standard normal value lies further out than this once in 10¹⁵ times. */
const NORMAL_REACH = 8
const NORMAL_STEP = 0.25
const SCALE_STEPS = 300

function normalDensity(z: number): number {
  return Math.exp(-(z * z) / 2) / Math.sqrt(2 * Math.PI)
}

function normalBelow(z: number): number {
  if (Math.abs(z) > NORMAL_REACH) return z > 0 ? 1 : 0
  let series = 0
  for (let n = 3, term = z; series + term !== series; n += 2) {
    series += term
    term *= (z * z) / n
  }
  return 0.5 + series * normalDensity(z)
}

/** The chance that `count` standard normal values span more than `range`. */
function rangeTail(range: number, count: number): number {
  let tail = 0
  for (let top = -NORMAL_REACH; top <= NORMAL_REACH; top += NORMAL_STEP) {
    const below = normalBelow(top)
    const within = below - normalBelow(top - range)
    tail += normalDensity(top) * (below ** (count - 1) - within ** (count - 1))
  }
  return count * tail * NORMAL_STEP
}

/**
 * The chance of a studentised range of `q` or more: the tail of the plain range, averaged over what
 * the estimate of the standard deviation may have been.
 */
export function studentisedRangeTail(q: number, groups: number, within: number): number {
  // On the logarithm of that estimate the density is a smooth bell, which even steps sum well.
  const from = -(6 / Math.sqrt(within) + 25 / within)
  const to = Math.min(2.5, 6 / Math.sqrt(within))
  let tail = 0
  let total = 0
  for (let step = 0; step <= SCALE_STEPS; step++) {
    const logScale = from + ((to - from) * step) / SCALE_STEPS
    const weight = Math.exp(within * (logScale - Math.expm1(2 * logScale) / 2))
    tail += weight * rangeTail(q * Math.exp(logScale), groups)
    total += weight
  }
  return Math.min(1, Math.max(0, tail / total))
}
