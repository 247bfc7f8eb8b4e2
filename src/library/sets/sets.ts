import { UserError } from '../../core/errors'
import { compareMembers } from '../../core/sets/compare'
import {
  setTitle,
  type SetComparison,
  type SetSummary,
  type TrainingSet,
} from '../../core/sets/set'
import { toSamples } from '../clips/decode-clips'
import type { Library } from '../store/library'
import { hasStudy } from '../store/study-rows'
import { abandonSet, clearAbandonedSets } from './abandoned-sets'
import { memberReader } from './set-files'
import {
  nameOf,
  noSuchSet,
  readMembers,
  readNights,
  readPlacedMember,
  readSummaries,
  readSummary,
  setsWithHash,
} from './set-rows'

/** By name, then by version. */
export function listSets({ db }: Library): SetSummary[] {
  return readSummaries(db)
}

/** By its id, by `name@version`, or by its name alone, which gives the latest version. */
export function findSet(library: Library, text: string): SetSummary {
  const sets = listSets(library)
  const wanted = text.normalize()
  const set =
    sets.find(({ id, name, version }) => id === wanted || `${name}@${version}` === wanted) ??
    sets.findLast(({ name }) => name === wanted)
  if (set) return set
  throw noSuchSet(text)
}

export function readSet(library: Library, id: string): TrainingSet {
  const { db } = library
  return library.read(() => ({
    ...readSummary(db, id),
    members: readMembers(db, id),
    removedStudies: readNights(db, id)
      .map(({ study }) => study)
      .filter((study) => !hasStudy(db, study)),
  }))
}

/** At 16 kHz, from −1 to 1. */
export function readMemberSound(library: Library, id: string, memberId: number): Float32Array {
  const { member, soundFile, firstSample } = readPlacedMember(library.db, id, memberId)
  return toSamples(memberReader(library, soundFile)(member, firstSample))
}

export function compareSets(library: Library, beforeId: string, afterId: string): SetComparison {
  const [before, after] = [beforeId, afterId].map((id) => readSet(library, id))
  return {
    before: nameOf(before),
    after: nameOf(after),
    ...compareMembers(before.members, after.members),
  }
}

/** Its models go on working without it, but for further experiments and similar sounds. */
export function removeSet(library: Library, id: string, despiteModels = false): void {
  const { db } = library
  library.write(() => {
    const set = readSummary(db, id)
    const models = db
      .prepare('SELECT name FROM models WHERE set_hash = ?')
      .pluck()
      .all(set.hash) as string[]
    if (models.length > 0 && !despiteModels && setsWithHash(db, set.hash).length === 1) {
      throw new UserError(
        `These models were trained on "${setTitle(set)}", and need it for experiments and similar sounds: ${models.map((name) => `"${name}"`).join(', ')}. Remove them first, or force the set’s removal.`,
      )
    }
    abandonSet(db, id)
  })
  clearAbandonedSets(library)
}
