import { clamp } from '../../core/dsp/statistics'
import {
  MAX_TILE_LEVEL,
  TILE_COLUMNS,
  columnSeconds,
  type TileAddress,
} from '../../core/model/tiles'
import { duration, type Interval } from '../../core/time/interval'
import type { Wish } from './tiles'

/** Until a tile comes, one that is up to this many levels coarser stands in. */
export const COARSER_LEVELS = 6

/** The level whose columns are nearest to `columns` across `range`. */
export function levelFor(range: Interval, columns: number, finest: number): number {
  return clamp(
    Math.round(Math.log2(duration(range) / columns / columnSeconds(0))),
    finest,
    MAX_TILE_LEVEL,
  )
}

export function tileAt(time: number, level: number): TileAddress {
  return { level, index: Math.floor(time / (TILE_COLUMNS * columnSeconds(level))) }
}

export function tileKey(name: string | number, { level, index }: TileAddress): string {
  return `${name}/${level}/${index}`
}

export function tilesOver(range: Interval, level: number): TileAddress[] {
  const first = Math.max(0, tileAt(range.start, level).index)
  return Array.from({ length: tileAt(range.end, level).index - first + 1 }, (_, i) => ({
    level,
    index: first + i,
  }))
}

/** The tiles of `range`, and those of the next page. */
export function wishesFor<T>(
  name: string | number,
  range: Interval,
  level: number,
  load: (tile: TileAddress) => Promise<T>,
): Wish<T>[] {
  const last = tileAt(range.end, level).index
  return tilesOver({ start: range.start, end: range.end + duration(range) }, level).map((tile) => ({
    key: tileKey(name, tile),
    isAhead: tile.index > last,
    load: () => load(tile),
  }))
}
