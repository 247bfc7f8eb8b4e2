import type { Random } from '../dsp/random'
import { sum } from '../dsp/statistics'

/** The entries of a matrix's row that are not zero. */
export interface SparseRow {
  columns: number[]
  values: number[]
}

/** Entry (i, j) of the matrix is close to the dot product of `activations[i]` and `basis[j]`. */
export interface Factors {
  activations: Float64Array[]
  basis: Float64Array[]
}

function transposed(rows: readonly SparseRow[], columnCount: number): SparseRow[] {
  const turned = Array.from({ length: columnCount }, (): SparseRow => ({ columns: [], values: [] }))
  rows.forEach(({ columns, values }, row) => {
    columns.forEach((column, i) => {
      turned[column].columns.push(row)
      turned[column].values.push(values[i])
    })
  })
  return turned
}

/** The dot product of each component with each other. */
function gramOf(factor: readonly Float64Array[]): Float64Array {
  const rank = factor[0].length
  const gram = new Float64Array(rank * rank)
  for (const row of factor) {
    for (let a = 0; a < rank; a++) {
      const value = row[a]
      if (value !== 0) for (let b = 0; b < rank; b++) gram[a * rank + b] += value * row[b]
    }
  }
  return gram
}

/** Non-negative least squares for each row of `free`, one component at a time. */
function descend(
  rows: readonly SparseRow[],
  fixed: readonly Float64Array[],
  free: readonly Float64Array[],
  sweeps: number,
): void {
  const rank = fixed[0].length
  const gram = gramOf(fixed)
  const downhill = new Float64Array(rank)
  const move = (component: number, by: number): void => {
    for (let k = 0, at = component * rank; k < rank; k++) downhill[k] -= by * gram[at + k]
  }
  rows.forEach(({ columns, values }, row) => {
    const weights = free[row]
    if (columns.length === 0) {
      weights.fill(0)
      return
    }
    downhill.fill(0)
    for (let i = 0; i < columns.length; i++) {
      const other = fixed[columns[i]]
      const value = values[i]
      for (let k = 0; k < rank; k++) downhill[k] += value * other[k]
    }
    for (let k = 0; k < rank; k++) if (weights[k] !== 0) move(k, weights[k])
    for (let sweep = 0; sweep < sweeps; sweep++) {
      for (let k = 0; k < rank; k++) {
        const curvature = gram[k * rank + k]
        const step = curvature > 0 ? Math.max(-weights[k], downhill[k] / curvature) : 0
        if (step === 0) continue
        weights[k] += step
        move(k, step)
      }
    }
  })
}

/** A start whose product is about as large as the matrix. */
export function randomFactors(
  rows: readonly SparseRow[],
  columnCount: number,
  rank: number,
  random: Random,
): Factors {
  const mean = sum(rows.map(({ values }) => sum(values))) / (rows.length * columnCount)
  const draw = (): Float64Array =>
    new Float64Array(rank).map(() => random.between(0, 2 * Math.sqrt(mean / rank)))
  return {
    basis: Array.from({ length: columnCount }, draw),
    activations: Array.from(rows, draw),
  }
}

/** Non-negative matrix factorisation by least squares: improves `factors` in place. */
export function factorise(rows: readonly SparseRow[], factors: Factors, iterations: number): void {
  const { activations, basis } = factors
  const columns = transposed(rows, basis.length)
  for (let iteration = 0; iteration < iterations; iteration++) {
    descend(rows, basis, activations, 1)
    descend(columns, activations, basis, 1)
  }
}

/** The activations that best make up new rows from a basis, which stays as it is. */
export function activationsOf(
  rows: readonly SparseRow[],
  basis: readonly Float64Array[],
  sweeps: number,
): Float64Array[] {
  const activations = rows.map(() => new Float64Array(basis[0].length))
  descend(rows, basis, activations, sweeps)
  return activations
}
