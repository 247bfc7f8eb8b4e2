import { rmSync, statSync, statfsSync } from 'node:fs'
import { join } from 'node:path'
import { sum } from '../../core/dsp/statistics'
import {
  STORAGE_PARTS,
  type NightUsage,
  type StoragePart,
  type Usage,
} from '../../core/storage/usage'
import { blaming } from '../files/file-errors'
import { namesIn } from '../files/file-source'
import { checkpoint, type Job } from '../job'
import { isFeatureCache } from '../sets/feature-cache'
import { FEATURES_FILE } from '../severity/night-features'
import { DATABASE_FILE, SET_ASIDE, type Library } from '../store/library'
import { CHANNEL_PREFIX, LOUDNESS_FILE, SOUND_FILE } from '../store/study-files'
import { checkStudy } from '../store/study-rows'
import { listStudies } from '../studies/studies'
import { isErasureUnfinished } from './compact'

interface StoredFile {
  /** From the library's folder down. */
  names: string[]
  part: StoragePart
  bytes: number
}

function partOfNight(name: string): StoragePart {
  if (/\.peaks-\d+$/.test(name) || name === FEATURES_FILE) return 'caches'
  if (name.startsWith(SOUND_FILE) || name.startsWith(LOUDNESS_FILE)) return 'sound'
  return name.startsWith(CHANNEL_PREFIX) ? 'psg' : 'other'
}

function partOfLibrary(names: readonly string[]): StoragePart {
  const [top, name] = [names[0], names[names.length - 1]]
  if (top === 'studies') return partOfNight(name)
  if (top === 'sets') return isFeatureCache(name) ? 'caches' : 'sets'
  if (top === 'backups' || top === SET_ASIDE) return 'backups'
  return top.startsWith(DATABASE_FILE) ? 'database' : 'other'
}

async function* filesUnder(
  library: Library,
  names: string[],
  job: Job,
): AsyncGenerator<StoredFile> {
  await checkpoint(job)
  const folder = join(library.folder, ...names)
  for (const name of namesIn(folder)) {
    const path = join(folder, name)
    const stats = blaming(path, () => statSync(path, { throwIfNoEntry: false }))
    const within = [...names, name]
    if (stats?.isDirectory()) yield* filesUnder(library, within, job)
    else if (stats) yield { names: within, part: partOfLibrary(within), bytes: stats.size }
  }
}

function noBytes(): Usage['bytes'] {
  return Object.fromEntries(STORAGE_PARTS.map((part) => [part, 0])) as Usage['bytes']
}

/** By the files' lengths, which a drive that compresses may beat. */
export async function readUsage(library: Library, job: Job): Promise<Usage> {
  const { folder } = library
  const studies = listStudies(library)
  const bytes = noBytes()
  const byNight = new Map(studies.map(({ id }) => [id, noBytes()]))
  for await (const file of filesUnder(library, [], job)) {
    bytes[file.part] += file.bytes
    const ofNight = file.names[0] === 'studies' && byNight.get(file.names[1])
    if (ofNight) ofNight[file.part] += file.bytes
  }
  const nights = studies.map(({ id, patient, synthetic, start }): NightUsage => {
    const { sound, psg, caches } = byNight.get(id) ?? noBytes()
    return { id, patient, synthetic, start, soundBytes: sound, psgBytes: psg, cacheBytes: caches }
  })
  const { bavail, bsize } = blaming(folder, () => statfsSync(folder))
  return {
    folder,
    totalBytes: sum(Object.values(bytes)),
    freeBytes: bavail * bsize,
    bytes,
    nights,
    isErasureUnfinished: isErasureUnfinished(library),
  }
}

/** Of some nights, or with none named of the whole library. Gives the bytes that were freed. */
export async function clearCaches(
  library: Library,
  studyIds: readonly string[],
  job: Job,
): Promise<number> {
  for (const id of studyIds) checkStudy(library.db, id)
  const places = studyIds.length > 0 ? studyIds.map((id) => ['studies', id]) : [[]]
  let freedBytes = 0
  for (const place of places) {
    for await (const { names, part, bytes } of filesUnder(library, place, job)) {
      if (part !== 'caches') continue
      const path = join(library.folder, ...names)
      blaming(path, () => rmSync(path, { force: true }))
      freedBytes += bytes
    }
  }
  return freedBytes
}
