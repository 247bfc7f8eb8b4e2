import { Correlator, highestPeaks, interpolatePeak, pearson } from '../dsp/correlation'
import { indexOfMax, roundTo } from '../dsp/statistics'
import type { Rival, WindowMatch } from '../model/sync'
import { toPsgTime, type SyncMap } from '../time/sync-map'
import type { Alignment } from './align'
import { excerpt, inSamples, type CurvePair } from './curve'
import type { EvidenceKind } from './evidence'
import { WRONG_SECONDS } from './timing'

const MAX_WINDOWS = 240

/** Takes in the rivals one breath and one apnea away. */
const REACH_SECONDS = 60

const RIVAL_COUNT = 4

/** Each window's own best offset near the map. Windows with nothing to compare are left out. */
export function windowMatches(curves: CurvePair, kind: EvidenceKind, map: SyncMap): WindowMatch[] {
  const { rateHz, sound, psg } = curves
  const fitting = Math.round(sound.length / inSamples(kind.windowSeconds, rateHz))
  const count = Math.min(MAX_WINDOWS, Math.max(1, fitting))
  const length = Math.floor(sound.length / count)
  const reach = inSamples(REACH_SECONDS, rateHz)
  return Array.from({ length: count }, (_, i) => i * length).flatMap((first) => {
    const audio = (first + length / 2) / rateHz
    const expected = toPsgTime(map, audio) - audio
    const firstLag = inSamples(expected, rateHz) - reach
    const window = excerpt(sound, first, length)
    const around = excerpt(psg, first + firstLag, length + 2 * reach)
    if (pearson(window, around.subarray(reach, reach + length)) === 0) return []
    const products = new Correlator(around).slide(window)
    const peak = indexOfMax(products)
    const offset = (firstLag + interpolatePeak(products, peak)) / rateHz
    return {
      audio,
      offset: roundTo(offset, 3),
      strength: roundTo(Math.max(0, pearson(window, around.subarray(peak, peak + length))), 3),
      agrees: Math.abs(offset - expected) <= kind.toleranceSeconds,
    }
  })
}

/** The offsets away from `chosen` whose best stretches score the highest. */
export function rivalsOf({ table }: Alignment, chosen: readonly number[]): Rival[] {
  const { offsets } = table
  const runs = new Float32Array(offsets.length)
  const bestRuns = new Float32Array(offsets.length)
  for (let block = 0; block < table.blockCount; block++) {
    table.addTo(runs, block)
    for (let i = 0; i < runs.length; i++) {
      if (runs[i] < 0) runs[i] = 0
      else if (runs[i] > bestRuns[i]) bestRuns[i] = runs[i]
    }
  }
  const isChosen = (column: number): boolean =>
    chosen.some((offset) => Math.abs(offsets[column] - offset) <= WRONG_SECONDS)
  const apart = table.columnOf(offsets[0] + WRONG_SECONDS)
  const own = bestRuns.reduce((best, run, i) => (run > best && isChosen(i) ? run : best), 0)
  return highestPeaks(bestRuns, RIVAL_COUNT + chosen.length, apart)
    .filter((column) => own > 0 && !isChosen(column))
    .slice(0, RIVAL_COUNT)
    .map((column) => ({
      offset: offsets[column],
      relativeScore: roundTo(bestRuns[column] / own, 3),
    }))
}
