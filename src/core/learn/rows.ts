import type { Random } from '../dsp/random'
import { roundTo } from '../dsp/statistics'

/** One example's features. */
export type Row = readonly number[]

/** Four decimals lose nothing that matters, and make the JSON a third as long. */
export function shortened(values: ArrayLike<number>): number[] {
  return Array.from(values, (value) => roundTo(value, 4))
}

export function squaredDistance(a: Row, b: Row): number {
  let total = 0
  for (let i = 0; i < a.length; i++) total += (a[i] - b[i]) * (a[i] - b[i])
  return total
}

export function meanRow(rows: readonly Row[]): number[] {
  const totals = rows[0].map(() => 0)
  for (const row of rows) for (let i = 0; i < row.length; i++) totals[i] += row[i]
  return totals.map((total) => total / rows.length)
}

export function shuffled<T>(items: readonly T[], random: Random): T[] {
  const order = [...items]
  for (let i = order.length - 1; i > 0; i--) {
    const j = Math.floor(random.next() * (i + 1))
    ;[order[i], order[j]] = [order[j], order[i]]
  }
  return order
}

/** In the order in which the keys first come. */
export function groupBy<T, K>(items: readonly T[], keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>()
  for (const item of items) {
    const key = keyOf(item)
    const group = groups.get(key)
    if (group) group.push(item)
    else groups.set(key, [item])
  }
  return groups
}
