import { z } from 'zod'
import { meanRow, type Row } from './rows'

export const scalerSchema = z.object({
  means: z.array(z.number()),
  deviations: z.array(z.number().positive()),
})

export type Scaler = z.infer<typeof scalerSchema>

const LEAST_DEVIATION = 1e-9

/** A feature that never varies is only centred. */
export function fitScaler(rows: readonly Row[]): Scaler {
  const means = meanRow(rows)
  const squares = means.map(() => 0)
  for (const row of rows)
    for (let i = 0; i < row.length; i++) squares[i] += (row[i] - means[i]) ** 2
  const deviations = squares.map((total) => Math.sqrt(total / rows.length))
  return { means, deviations: deviations.map((value) => (value > LEAST_DEVIATION ? value : 1)) }
}

export function scaled({ means, deviations }: Scaler, row: Row): number[] {
  return row.map((value, i) => (value - means[i]) / deviations[i])
}
