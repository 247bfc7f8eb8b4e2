import type { Row } from './rows'

export function logSumExp(values: Row): number {
  const largest = Math.max(...values)
  return largest + Math.log(values.reduce((total, value) => total + Math.exp(value - largest), 0))
}

export function logSoftmax(scores: Row): number[] {
  const whole = logSumExp(scores)
  return scores.map((score) => score - whole)
}

export function softmax(scores: Row): number[] {
  return logSoftmax(scores).map(Math.exp)
}

/** The same for the inner loops, on the stretch of `scores` that starts at `first`. */
export function softmaxInto(
  shares: Float64Array,
  scores: Float64Array,
  first: number,
  count: number,
): void {
  const end = first + count
  let largest = -Infinity
  for (let i = first; i < end; i++) if (scores[i] > largest) largest = scores[i]
  let total = 0
  for (let i = first; i < end; i++) total += shares[i] = Math.exp(scores[i] - largest)
  for (let i = first; i < end; i++) shares[i] /= total
}

/** What a classifier learns from. */
export interface Lesson {
  rows: readonly Row[]
  /** Each row's class, from 0. */
  labels: readonly number[]
  weights: readonly number[]
  classCount: number
}

/** The logarithm of each class's share of the weight. A class with no rows gets a little. */
export function logPriors({ labels, weights, classCount }: Lesson): number[] {
  const totals = new Array<number>(classCount).fill(0.1)
  for (const [i, label] of labels.entries()) totals[label] += weights[i]
  return logSoftmax(totals.map(Math.log))
}
