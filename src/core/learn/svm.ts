/** A row is on the positive side where its dot product with `weights`, plus `bias`, is above 0. */
export interface Hyperplane {
  weights: number[]
  bias: number
}

/** One hyperplane for each pair of classes, with the first of the pair on its positive side. */
export type LinearSvm = (Hyperplane & { classes: [number, number] })[]

export interface SvmOptions {
  /** The price of a row inside the margin, known as C. */
  cost: number
  /** How far from optimal the multipliers may be left. */
  tolerance?: number
}

type Rows = readonly (readonly number[])[]

/** Stands in for the curvature between two rows that are the same. */
const LEAST_CURVATURE = 1e-12
const MAX_STEPS = 100_000

function dot(a: readonly number[], b: readonly number[]): number {
  let total = 0
  for (let i = 0; i < a.length; i++) total += a[i] * b[i]
  return total
}

/** Each row's dot product with each other. */
function productsOf(rows: Rows): Float64Array {
  const count = rows.length
  const products = new Float64Array(count * count)
  for (let a = 0; a < count; a++) {
    for (let b = 0; b <= a; b++)
      products[a * count + b] = products[b * count + a] = dot(rows[a], rows[b])
  }
  return products
}

function weightedSum(rows: Rows, weights: Float64Array): number[] {
  return rows[0].map((_, k) => rows.reduce((total, row, i) => total + weights[i] * row[k], 0))
}

export function marginOf({ weights, bias }: Hyperplane, row: readonly number[]): number {
  return dot(weights, row) + bias
}

/**
 * The soft-margin SVM, by sequential minimal optimisation: each step takes the row that is furthest
 * from optimal, and the partner with which it gains most. Neither side may be empty.
 */
export function fitHyperplane(
  positives: Rows,
  negatives: Rows,
  { cost, tolerance = 1e-3 }: SvmOptions,
): Hyperplane {
  const rows = [...positives, ...negatives]
  const count = rows.length
  const products = productsOf(rows)
  // Each multiplier carries its row's sign, so it lies between `highest - cost` and `highest`.
  const multipliers = new Float64Array(count)
  const highest = new Float64Array(count).fill(cost, 0, positives.length)
  // The bias that would put each row right on its margin.
  const wanted = new Float64Array(count).fill(-1).fill(1, 0, positives.length)

  for (let steps = 0; ; steps++) {
    let up = 0
    let most = -Infinity
    let least = Infinity
    for (let i = 0; i < count; i++) {
      if (multipliers[i] < highest[i] && wanted[i] > most) most = wanted[(up = i)]
      if (multipliers[i] > highest[i] - cost && wanted[i] < least) least = wanted[i]
    }
    if (most - least < tolerance || steps === MAX_STEPS) {
      return { weights: weightedSum(rows, multipliers), bias: (most + least) / 2 }
    }

    let down = 0
    let bestGain = -1
    let step = 0
    for (let i = 0; i < count; i++) {
      const slope = most - wanted[i]
      if (slope <= 0 || multipliers[i] <= highest[i] - cost) continue
      const curvature =
        products[up * count + up] + products[i * count + i] - 2 * products[up * count + i]
      const stride = slope / Math.max(LEAST_CURVATURE, curvature)
      if (slope * stride <= bestGain) continue
      bestGain = slope * stride
      down = i
      step = stride
    }
    const roomUp = highest[up] - multipliers[up]
    const roomDown = multipliers[down] - (highest[down] - cost)
    step = Math.min(step, roomUp, roomDown)
    multipliers[up] = step === roomUp ? highest[up] : multipliers[up] + step
    multipliers[down] = step === roomDown ? highest[down] - cost : multipliers[down] - step
    for (let i = 0; i < count; i++) {
      wanted[i] -= step * (products[up * count + i] - products[down * count + i])
    }
  }
}

/** Classes are whole numbers from 0, and `labels` must hold two or more of them. */
export function fitLinearSvm(
  rows: Rows,
  labels: readonly number[],
  options: SvmOptions,
): LinearSvm {
  const classes = [...new Set(labels)].sort((a, b) => a - b)
  const members = classes.map((label) => rows.filter((_, i) => labels[i] === label))
  const svm: LinearSvm = []
  for (let a = 0; a < classes.length; a++) {
    for (let b = a + 1; b < classes.length; b++) {
      svm.push({
        classes: [classes[a], classes[b]],
        ...fitHyperplane(members[a], members[b], options),
      })
    }
  }
  return svm
}

/** The class that wins most pairs. The summed margins settle a tie. */
export function classifyBySvm(svm: LinearSvm, row: readonly number[]): number {
  const tallies: { label: number; wins: number; margin: number }[] = []
  for (const plane of svm) {
    const margin = marginOf(plane, row)
    plane.classes.forEach((label, side) => {
      const tally = (tallies[label] ??= { label, wins: 0, margin: 0 })
      tally.wins += Number(margin > 0 === (side === 0))
      tally.margin += side === 0 ? margin : -margin
    })
  }
  return tallies.reduce((best, tally) =>
    (tally.wins - best.wins || tally.margin - best.margin) > 0 ? tally : best,
  ).label
}
