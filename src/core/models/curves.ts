import { mean } from '../dsp/statistics'
import { groupBy } from '../learn/rows'
import type { CalibrationBin, RocPoint } from './evaluation'

/** What a model said of one class, for one example. */
export interface Guess {
  probability: number
  isTrue: boolean
}

/** A curve keeps a point for each such step along it. Its area is taken from all of them. */
const ROC_STEP = 0.005

const BIN_COUNT = 10

export function rocOf(guesses: readonly Guess[]): { auc: number | null; roc: RocPoint[] } {
  const positives = guesses.filter(({ isTrue }) => isTrue).length
  const negatives = guesses.length - positives
  if (positives === 0 || negatives === 0) return { auc: null, roc: [] }
  const sorted = [...guesses].sort((a, b) => b.probability - a.probability)
  const along = (point: RocPoint): number => point.falsePositiveRate + point.sensitivity
  let last = { falsePositiveRate: 0, sensitivity: 0 }
  const roc = [last]
  let auc = 0
  let hits = 0
  for (const [i, { probability, isTrue }] of sorted.entries()) {
    if (isTrue) hits++
    if (sorted.at(i + 1)?.probability === probability) continue
    const point = { falsePositiveRate: (i + 1 - hits) / negatives, sensitivity: hits / positives }
    const width = point.falsePositiveRate - last.falsePositiveRate
    auc += (width * (point.sensitivity + last.sensitivity)) / 2
    last = point
    const isEnd = i === sorted.length - 1
    if (isEnd || along(point) - along(roc[roc.length - 1]) >= ROC_STEP) roc.push(point)
  }
  return { auc, roc }
}

/** In tenths of probability. An empty tenth is left out. */
export function calibrationCurve(guesses: readonly Guess[]): CalibrationBin[] {
  const bins = groupBy(guesses, ({ probability }) =>
    Math.min(BIN_COUNT - 1, Math.floor(probability * BIN_COUNT)),
  )
  return [...bins.values()]
    .map((bin) => ({
      predicted: mean(bin.map(({ probability }) => probability)),
      observed: mean(bin.map(({ isTrue }) => Number(isTrue))),
      count: bin.length,
    }))
    .sort((a, b) => a.predicted - b.predicted)
}
