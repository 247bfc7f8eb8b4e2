import { AUDIO_RATE_HZ, toInterval, toSampleRange } from '../../core/model/audio'
import type { Example } from '../../core/models/example'
import { measureFeatures, prepareFeatures } from '../../core/models/measure'
import { similarSounds as nearestExamples } from '../../core/models/similar'
import { drawLots } from '../../core/sets/balance'
import type { Member } from '../../core/sets/set'
import type { SimilarMember } from '../../core/sets/trained'
import { overlap, type Interval } from '../../core/time/interval'
import { toSamples } from '../clips/decode-clips'
import { fileSource } from '../files/file-source'
import { UNWATCHED, type Job } from '../job'
import { measureSet } from '../sets/examples'
import { readPcm, sha256 } from '../sets/set-files'
import type { Library } from '../store/library'
import { soundPath } from '../store/study-files'
import { checkStudy } from '../store/study-rows'
import { readModel } from './models'

const SIMILAR_COUNT = 5

/** A larger class is searched through a sample, so that an answer stays quick. */
const MAX_SEARCHED_PER_CLASS = 2000

/** Enough of a long episode to tell what it is like, and little enough to stay quick. */
const MAX_SECONDS = 30

const NO_EXTRAS = { variants: false, thesis: false }

interface LabelledSounds {
  setId: string
  members: Member[]
  examples: Example[]
}

/** The set that was searched last. A set never changes, so this cannot go stale. */
const lastSearched = new WeakMap<Library, LabelledSounds>()

export async function labelledSounds(
  library: Library,
  setId: string,
  job: Job,
): Promise<LabelledSounds> {
  const last = lastSearched.get(library)
  if (last?.setId === setId) return last
  const { members, examples } = await measureSet(
    library,
    setId,
    { ...NO_EXTRAS, context: false },
    job,
  )
  const labelled = examples.filter((_, i) => members[i].basis !== 'proposal')
  const searched = [...new Set(labelled.map((example) => example.class))].flatMap((name) => {
    const ofClass = labelled.filter((example) => example.class === name)
    return drawLots(ofClass, MAX_SEARCHED_PER_CLASS, ({ id }) => id, 1)
  })
  const sounds = { setId, members, examples: searched }
  lastSearched.set(library, sounds)
  return sounds
}

/**
 * The labelled members that sound most like a stretch of a night, from the set of the model that was
 * applied to it. None where there is no such model or set. Never the stretch itself, whatever its bounds.
 */
export async function similarSounds(
  library: Library,
  studyId: string,
  bounds: Interval,
): Promise<SimilarMember[]> {
  const { db } = library
  checkStudy(db, studyId)
  const modelId = db
    .prepare('SELECT model_id FROM model_proposals WHERE study_id = ?')
    .pluck()
    .get(studyId) as string | undefined
  const set = modelId === undefined ? null : readModel(library, modelId).set
  const { startSample, endSample } = toSampleRange(bounds)
  if (!set || startSample < 0 || endSample <= startSample) return []
  const { members, examples } = await labelledSounds(library, set.id, UNWATCHED)
  if (examples.length === 0) return []

  await prepareFeatures()
  const count = Math.min(endSample - startSample, MAX_SECONDS * AUDIO_RATE_HZ)
  const pcm = readPcm(fileSource(soundPath(library.studyFolder(studyId))), startSample, count)
  const hash = sha256(pcm)
  const isItself = ({ place, soundHash }: Member): boolean =>
    soundHash === hash || (place?.study === studyId && overlap(toInterval(place), bounds) > 0)
  const features = measureFeatures(toSamples(pcm), NO_EXTRAS)
  return nearestExamples(features, examples, SIMILAR_COUNT + members.filter(isItself).length)
    .map(({ id, distance }) => ({ member: members[Number(id)], distance }))
    .filter(({ member }) => !isItself(member))
    .slice(0, SIMILAR_COUNT)
    .map(({ member: { id, class: name, patient, place, sampleCount }, distance }) => ({
      setId: set.id,
      memberId: id,
      class: name,
      patient,
      place,
      seconds: sampleCount / AUDIO_RATE_HZ,
      distance,
    }))
}
