import { Random } from '../dsp/random'
import { sum } from '../dsp/statistics'
import { withCells } from './counts'
import type { Balance, Counts } from './query'

/** A seeded lot that depends on no other key, so that a set's next version draws much the same. */
function lotOf(key: string, seed: number): number {
  let bits = 0x811c9dc5
  for (let i = 0; i < key.length; i++) bits = Math.imul(bits ^ key.charCodeAt(i), 0x01000193)
  return new Random(seed, bits).next()
}

/** `count` of the items, in their own order. */
export function drawLots<T>(
  items: readonly T[],
  count: number,
  keyOf: (item: T) => string,
  seed: number,
): T[] {
  if (count >= items.length) return [...items]
  return items
    .map((item, position) => ({ position, lot: lotOf(keyOf(item), seed) }))
    .sort((a, b) => a.lot - b.lot)
    .slice(0, count)
    .sort((a, b) => a.position - b.position)
    .map(({ position }) => items[position])
}

/** Takes `total` as evenly as the stocks allow. Lots settle who gives one more. */
function takeEvenly(
  stocks: readonly number[],
  total: number,
  name: string,
  seed: number,
): number[] {
  if (total >= sum(stocks)) return [...stocks]
  const upTo = (level: number): number[] => stocks.map((stock) => Math.min(stock, level))
  let [level, tooHigh] = [0, total + 1]
  while (tooHigh - level > 1) {
    const middle = Math.floor((level + tooHigh) / 2)
    if (sum(upTo(middle)) <= total) level = middle
    else tooHigh = middle
  }
  const taken = upTo(level)
  const withMore = [...stocks.keys()].filter((i) => stocks[i] > level)
  for (const i of drawLots(withMore, total - sum(taken), (i) => `${name} ${i}`, seed)) taken[i]++
  return taken
}

/** How many of each patient's episodes of each class stay. */
export function balanced(found: Counts, balance: Balance): Counts {
  const { evenClasses, maxPerClass, maxPerPatient, seed } = balance
  const stocks = found.classes.map((_, k) =>
    found.cells.map((row) => Math.min(row[k], maxPerPatient ?? Infinity)),
  )
  const quota = Math.min(maxPerClass ?? Infinity, ...(evenClasses ? stocks.map(sum) : []))
  const columns = stocks.map((stock, k) => takeEvenly(stock, quota, found.classes[k], seed))
  return withCells(
    found,
    found.patients.map((_, i) => columns.map((column) => column[i])),
  )
}
