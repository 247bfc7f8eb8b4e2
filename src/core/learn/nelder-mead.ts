export interface Minimum {
  point: number[]
  value: number
}

export interface SimplexOptions {
  /** The first simplex reaches this far from the start along each axis. */
  step: number
  /** It stops once no corner is further than this from the best along any axis. */
  tolerance: number
  maxIterations: number
}

/** Nelder and Mead's simplex search, with the usual factors of 1, 2, ½ and ½. */
export function nelderMead(
  cost: (point: number[]) => number,
  start: readonly number[],
  { step, tolerance, maxIterations }: SimplexOptions,
): Minimum {
  const at = (point: number[]): Minimum => ({ point, value: cost(point) })
  const between = (from: number[], to: number[], share: number): Minimum =>
    at(from.map((value, i) => value + share * (to[i] - value)))
  const byValue = (a: Minimum, b: Minimum): number => a.value - b.value
  const size = start.length
  let corners = [-1, ...start.keys()].map((axis) =>
    at(start.map((value, i) => (i === axis ? value + step : value))),
  )
  for (let iteration = 0; iteration < maxIterations; iteration++) {
    const [best] = corners.sort(byValue)
    const isNear = ({ point }: Minimum): boolean =>
      point.every((value, i) => Math.abs(value - best.point[i]) <= tolerance)
    if (corners.every(isNear)) break

    const worst = corners[size]
    const centre = worst.point.map(
      (own, i) => corners.reduce((total, { point }) => total + point[i], -own) / size,
    )
    const reflected = between(centre, worst.point, -1)
    if (reflected.value < best.value) {
      const expanded = between(centre, worst.point, -2)
      corners[size] = expanded.value < reflected.value ? expanded : reflected
    } else if (reflected.value < corners[size - 1].value) {
      corners[size] = reflected
    } else {
      const contracted = between(centre, worst.point, reflected.value < worst.value ? -0.5 : 0.5)
      if (contracted.value < Math.min(reflected.value, worst.value)) corners[size] = contracted
      else corners = corners.map(({ point }) => between(best.point, point, 0.5))
    }
  }
  return corners.sort(byValue)[0]
}
