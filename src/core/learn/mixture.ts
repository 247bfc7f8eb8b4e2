import { CholeskyDecomposition, Matrix } from 'ml-matrix'
import { z } from 'zod'
import { mean, sum } from '../dsp/statistics'
import { scatter } from './pca'
import type { Row } from './rows'
import { logSumExp, softmax } from './softmax'

export const mixtureSchema = z
  .array(
    z.object({
      weight: z.number().positive(),
      means: z.array(z.number()),
      /** The lower Cholesky factor of the covariance. */
      factor: z.array(z.array(z.number())),
    }),
  )
  .min(1)

export type Mixture = z.infer<typeof mixtureSchema>

type Gaussian = Mixture[number]

const MAX_ITERATIONS = 200

function weightedLogDensity({ weight, means, factor }: Gaussian, row: Row): number {
  const whitened: number[] = []
  let total = Math.log(weight) - (row.length / 2) * Math.log(2 * Math.PI)
  for (let i = 0; i < row.length; i++) {
    let value = row[i] - means[i]
    for (let j = 0; j < i; j++) value -= factor[i][j] * whitened[j]
    whitened.push(value / factor[i][i])
    total -= whitened[i] ** 2 / 2 + Math.log(factor[i][i])
  }
  return total
}

export function logDensity(mixture: Mixture, row: Row): number {
  return logSumExp(mixture.map((gaussian) => weightedLogDensity(gaussian, row)))
}

function fitGaussian(rows: readonly Row[], shares: Row, ridge: number): Gaussian {
  const count = sum(shares) + 1e-12
  const means = rows[0].map((_, i) => sum(rows.map((row, r) => shares[r] * row[i])) / count)
  const covariance = new Matrix(scatter(rows, means, shares))
    .div(count)
    .add(Matrix.eye(means.length, means.length, ridge))
  const factor = new CholeskyDecomposition(covariance).lowerTriangularMatrix.to2DArray()
  return { weight: count / rows.length, means, factor }
}

export interface MixtureOptions {
  /** Added to every variance, which keeps a Gaussian of few rows from collapsing. */
  ridge: number
  /** It stops once the mean log-likelihood changes by less. */
  tolerance: number
}

/** Expectation–maximisation with full covariances, starting from a cluster for each row. */
export function fitMixture(
  rows: readonly Row[],
  assignments: readonly number[],
  { ridge, tolerance }: MixtureOptions,
): Mixture {
  let mixture = [...new Set(assignments)].map((cluster) =>
    fitGaussian(
      rows,
      assignments.map((own) => Number(own === cluster)),
      ridge,
    ),
  )
  for (let iteration = 0, before = -Infinity; iteration < MAX_ITERATIONS; iteration++) {
    const current = mixture
    const densities = rows.map((row) => current.map((part) => weightedLogDensity(part, row)))
    const shares = densities.map(softmax)
    mixture = current.map((_, k) =>
      fitGaussian(
        rows,
        shares.map((row) => row[k]),
        ridge,
      ),
    )
    const likelihood = mean(densities.map(logSumExp))
    if (Math.abs(likelihood - before) < tolerance) break
    before = likelihood
  }
  return mixture
}
