/**
 * Burg's autoregressive fit: a₁ to aₚ of x[n] = a₁·x[n−1] + … + aₚ·x[n−p] + e[n]. The samples have
 * no mean. The model is always stable.
 */
export function burg(samples: ArrayLike<number>, order: number): number[] {
  const forward = Float64Array.from(samples)
  const backward = Float64Array.from(samples)
  let coefficients: number[] = []
  for (let stage = 1; stage <= order; stage++) {
    let product = 0
    let energy = 0
    for (let n = stage; n < forward.length; n++) {
      product += forward[n] * backward[n - 1]
      energy += forward[n] ** 2 + backward[n - 1] ** 2
    }
    const reflection = energy === 0 ? 0 : (2 * product) / energy
    // From the end, so that each backward error is read before it is replaced.
    for (let n = forward.length - 1; n >= stage; n--) {
      backward[n] = backward[n - 1] - reflection * forward[n]
      forward[n] -= reflection * backward[n - 1]
    }
    const mirrored = coefficients.toReversed()
    coefficients = [...coefficients.map((a, i) => a - reflection * mirrored[i]), reflection]
  }
  return coefficients
}
