import type { Columns } from '../../core/dsp/min-max'
import type { Study } from '../../core/model/study'
import {
  MIN_TILE_LEVEL,
  TILE_COLUMNS,
  columnSeconds,
  type SignalName,
} from '../../core/model/tiles'
import { duration, type Interval } from '../../core/time/interval'
import { toPsgTime } from '../../core/time/sync-map'
import { ask } from '../shell/bridge'
import { COARSER_LEVELS, levelFor, tileKey, wishesFor } from './addresses'
import { TileCache } from './tiles'

export const signalTiles = new TileCache<Columns>(300)

interface Found {
  tile: Columns
  /** How many of the wanted columns each of its own stands for. */
  coarseness: number
}

/** A level's tile, or a coarser one that stands in for it. */
function findTile(signal: SignalName, level: number, index: number): Found | null {
  for (let coarser = 0; coarser <= COARSER_LEVELS; coarser++) {
    const coarseness = 2 ** coarser
    const tile = signalTiles.get(
      tileKey(signal, { level: level + coarser, index: Math.floor(index / coarseness) }),
    )
    if (tile) return { tile, coarseness }
  }
  return null
}

/** A signal's lowest and highest value under each pixel of a stretch of the audio axis, as far as its tiles have come. */
export function signalColumns(
  study: Study,
  signal: SignalName,
  range: Interval,
  width: number,
): Columns {
  const anchors = typeof signal === 'number' ? study.sync?.anchors : undefined
  const ownTime = (audio: number): number => (anchors ? toPsgTime(anchors, audio) : audio)
  const ownRange = { start: ownTime(range.start), end: ownTime(range.end) }
  const level = levelFor(ownRange, width, MIN_TILE_LEVEL)
  signalTiles.wish(
    String(signal),
    wishesFor(signal, ownRange, level, (tile) => ask('readTile', study.id, signal, tile)),
  )

  const isStraight = !anchors?.some(({ audio }) => audio > range.start && audio < range.end)
  const [seconds, ownSeconds, step] = [
    duration(range) / width,
    duration(ownRange) / width,
    columnSeconds(level),
  ]
  const columnAt = (x: number): number =>
    Math.floor(
      (isStraight ? ownRange.start + x * ownSeconds : ownTime(range.start + x * seconds)) / step,
    )
  const min = new Float32Array(width).fill(NaN)
  const max = new Float32Array(width).fill(NaN)
  let index = NaN
  let found: Found | null = null
  let next = columnAt(0)
  for (let x = 0; x < width; x++) {
    const first = next
    next = columnAt(x + 1)
    for (let column = Math.max(0, first); column < Math.max(next, first + 1); column++) {
      if (index !== Math.floor(column / TILE_COLUMNS)) {
        index = Math.floor(column / TILE_COLUMNS)
        found = findTile(signal, level, index)
      }
      if (!found) continue
      const i = Math.floor(column / found.coarseness) % TILE_COLUMNS
      if (found.tile.min[i] < min[x] || Number.isNaN(min[x])) min[x] = found.tile.min[i]
      if (found.tile.max[i] > max[x] || Number.isNaN(max[x])) max[x] = found.tile.max[i]
    }
  }
  return { min, max }
}
