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

export const signalTiles = new TileCache<Columns>(800)

/** Finds a level's tile, or the part of a coarser one that stands in for it. */
function finder(
  signal: SignalName,
  level: number,
): (index: number) => { tile: Columns; coarser: number } | null {
  const found = new Map<number, { tile: Columns; coarser: number } | null>()
  return (index) => {
    if (!found.has(index)) {
      found.set(index, null)
      for (let coarser = 0; coarser <= COARSER_LEVELS && !found.get(index); coarser++) {
        const tile = signalTiles.get(
          tileKey(signal, { level: level + coarser, index: Math.floor(index / 2 ** coarser) }),
        )
        if (tile) found.set(index, { tile, coarser })
      }
    }
    return found.get(index) ?? null
  }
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

  const find = finder(signal, level)
  const columnAt = (x: number): number =>
    Math.floor(ownTime(range.start + (x / width) * duration(range)) / columnSeconds(level))
  const min = new Float32Array(width).fill(NaN)
  const max = new Float32Array(width).fill(NaN)
  let next = columnAt(0)
  for (let x = 0; x < width; x++) {
    const first = next
    next = columnAt(x + 1)
    for (let column = Math.max(0, first); column < Math.max(next, first + 1); column++) {
      const found = find(Math.floor(column / TILE_COLUMNS))
      if (!found) continue
      const i = Math.floor(column / 2 ** found.coarser) % TILE_COLUMNS
      if (found.tile.min[i] < min[x] || Number.isNaN(min[x])) min[x] = found.tile.min[i]
      if (found.tile.max[i] > max[x] || Number.isNaN(max[x])) max[x] = found.tile.max[i]
    }
  }
  return { min, max }
}
