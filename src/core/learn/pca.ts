import { EigenvalueDecomposition, Matrix } from 'ml-matrix'
import { z } from 'zod'
import { indexOfMax, sum } from '../dsp/statistics'
import { meanRow, type Row } from './rows'

export const pcaSchema = z.object({
  means: z.array(z.number()),
  /** Unit vectors, the one with the most variance first. */
  axes: z.array(z.array(z.number())),
  /** Each axis's share of the variance. */
  explained: z.array(z.number()),
})

export type Pca = z.infer<typeof pcaSchema>

/** The weighted sum of each row's outer product with itself, around `centre`. */
export function scatter(rows: readonly Row[], centre: Row, weights?: Row): number[][] {
  const totals = centre.map(() => new Float64Array(centre.length))
  for (const [r, row] of rows.entries()) {
    const centred = Float64Array.from(row).map((value, i) => value - centre[i])
    for (let i = 0; i < centred.length; i++) {
      const factor = centred[i] * (weights ? weights[r] : 1)
      const line = totals[i]
      for (let j = 0; j <= i; j++) line[j] += factor * centred[j]
    }
  }
  return totals.map((line, i) => Array.from(line, (value, j) => (j > i ? totals[j][i] : value)))
}

export function fitPca(rows: readonly Row[], count: number): Pca {
  const means = meanRow(rows)
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(
    new Matrix(scatter(rows, means)),
    { assumeSymmetric: true },
  )
  const order = [...means.keys()]
    .sort((a, b) => realEigenvalues[b] - realEigenvalues[a])
    .slice(0, count)
  const axes = order.map((column) => {
    // An axis may point either way: let its largest part be positive.
    const axis = eigenvectorMatrix.getColumn(column)
    const sign = Math.sign(axis[indexOfMax(axis.map(Math.abs))])
    return axis.map((value) => value * sign + 0)
  })
  const whole = sum(realEigenvalues) || 1
  return { means, axes, explained: order.map((i) => Math.max(0, realEigenvalues[i]) / whole) }
}

export function projected({ means, axes }: Pca, row: Row): number[] {
  return axes.map((axis) => axis.reduce((total, part, i) => total + part * (row[i] - means[i]), 0))
}
