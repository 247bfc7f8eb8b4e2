// What a library takes on disk, in bytes.
import { sum } from '../dsp/statistics'
import type { StudySummary } from '../model/study'

export interface NightUsage extends Pick<StudySummary, 'id' | 'patient' | 'synthetic' | 'start'> {
  /** With its loudness. */
  soundBytes: number
  psgBytes: number
  cacheBytes: number
}

export const PART_NAMES = {
  sound: 'Sound',
  psg: 'PSG channels',
  caches: 'Caches',
  database: 'Database',
  sets: 'Sets',
  backups: 'Backups',
  other: 'Other',
}

export type StoragePart = keyof typeof PART_NAMES

export const STORAGE_PARTS = Object.keys(PART_NAMES) as StoragePart[]

export interface Usage {
  folder: string
  totalBytes: number
  /** On the library's drive. */
  freeBytes: number
  /** Each file counts in one. The caches are those of the nights and of the sets. */
  bytes: Record<StoragePart, number>
  nights: NightUsage[]
  /** The database may keep traces of an erased patient until it is compacted. */
  isErasureUnfinished: boolean
}

export function nightBytes({ soundBytes, psgBytes, cacheBytes }: NightUsage): number {
  return sum([soundBytes, psgBytes, cacheBytes])
}

/** Eight hours of sound, with a few PSG channels and the caches. */
const USUAL_NIGHT_BYTES = 1e9

/** To two digits. */
export function nightsThatFit({ freeBytes }: Usage): number {
  return Number(Math.floor(freeBytes / USUAL_NIGHT_BYTES).toPrecision(2))
}
