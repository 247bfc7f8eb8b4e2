import { create } from 'zustand'
import { onNightChange } from '../night/store'
import { complain } from '../shell/messages'

/** Labels are saved through the same process, and must not wait behind a crowd of tiles. */
const MAX_REQUESTS = 12

/** The next page is fetched only once this one has had the processor to itself. */
const REST_MS = 50

export interface Wish<T> {
  key: string
  /** Not on screen yet, but next to what is. */
  isAhead: boolean
  load(): Promise<T>
}

/** For each track, how often the tiles on its screen have all come. A track that reads its count is drawn again. */
export const useArrivals = create<Record<string, number>>(() => ({}))

const caches: Pick<TileCache<unknown>, 'loadNext' | 'lacksVisible' | 'clear'>[] = []
let requests = 0

let isResting = true
let restTimer: number | undefined
let isPumpDue = false

function pump(): void {
  const isBusy = isLoadingTiles()
  for (const cache of caches) {
    while (requests < MAX_REQUESTS && cache.loadNext(isResting && !isBusy)) requests++
  }
  // For assistive technology, and for whoever must know when the picture is whole.
  const tiled = document.querySelector('[data-tiled]')
  if (tiled && tiled.ariaBusy !== String(isBusy)) tiled.ariaBusy = String(isBusy)
}

export function isLoadingTiles(): boolean {
  return caches.some((cache) => cache.lacksVisible())
}

/** Once every track has had its say in this frame. */
function pumpSoon(): void {
  if (isPumpDue) return
  isPumpDue = true
  isResting = false
  setTimeout(() => {
    isPumpDue = false
    pump()
  })
  clearTimeout(restTimer)
  restTimer = window.setTimeout(() => {
    isResting = true
    pump()
  }, REST_MS)
}

/** Keeps the tiles that were used last, and loads only those that are still wished for. */
export class TileCache<T> {
  private tiles = new Map<string, T | null>()
  private loading = new Set<string>()
  private readonly wishes = new Map<string, Wish<T>[]>()

  constructor(
    private readonly capacity: number,
    private readonly dispose?: (tile: T) => void,
  ) {
    caches.push(this)
  }

  get(key: string): T | undefined {
    const tile = this.tiles.get(key)
    if (tile === undefined) return undefined
    this.tiles.delete(key)
    this.tiles.set(key, tile)
    return tile ?? undefined
  }

  /** Takes the place of all that the track wished for before. */
  wish(track: string, wishes: Wish<T>[]): void {
    if (wishes.length > 0) this.wishes.set(track, wishes)
    else this.wishes.delete(track)
    while (requests < MAX_REQUESTS && this.loadNext(false)) requests++
    pumpSoon()
  }

  lacksVisible(): boolean {
    return [...this.wishes.values()]
      .flat()
      .some(({ key, isAhead }) => !isAhead && !this.tiles.has(key))
  }

  loadNext(isAhead: boolean): boolean {
    const next = [...this.wishes.values()]
      .flat()
      .find(
        (wish) =>
          wish.isAhead === isAhead && !this.tiles.has(wish.key) && !this.loading.has(wish.key),
      )
    if (next) void this.load(next)
    return next !== undefined
  }

  clear(): void {
    for (const key of this.tiles.keys()) this.evict(key)
    this.tiles = new Map()
    this.loading = new Set()
    this.wishes.clear()
  }

  private async load(wish: Wish<T>): Promise<void> {
    const { tiles, loading } = this
    loading.add(wish.key)
    // A tile that failed is kept as null, so that it is complained of once.
    const tile = await wish.load().catch((error) => {
      if (tiles === this.tiles) complain(error)
      return null
    })
    loading.delete(wish.key)
    requests--
    if (tiles === this.tiles) this.keep(wish.key, tile)
    else if (tile) this.dispose?.(tile)
    pump()
  }

  private keep(key: string, tile: T | null): void {
    this.tiles.set(key, tile)
    const [oldest] = this.tiles.keys()
    if (this.tiles.size > this.capacity) this.evict(oldest)
    for (const [track, wishes] of this.wishes) {
      const visible = wishes.filter(({ isAhead }) => !isAhead)
      // Painting at each tile would only hold up the next.
      if (
        visible.some((wish) => wish.key === key) &&
        visible.every((wish) => this.tiles.has(wish.key))
      ) {
        useArrivals.setState((counts) => ({ [track]: (counts[track] ?? 0) + 1 }))
      }
    }
  }

  private evict(key: string): void {
    const tile = this.tiles.get(key)
    if (tile) this.dispose?.(tile)
    this.tiles.delete(key)
  }
}

onNightChange((night, before) => {
  if (night?.study === before?.study) return
  for (const cache of caches) cache.clear()
  useArrivals.setState({}, true)
})
