import { createHash } from 'node:crypto'
import { basename } from 'node:path'
import { evaluate } from '../../core/models/evaluate'
import { defaultScheme, type Evaluation, type EvaluationPlan } from '../../core/models/evaluation'
import type { Example } from '../../core/models/example'
import { extrasFor, measureFeatures, prepareFeatures, type Extras } from '../../core/models/measure'
import type { Model, Prediction } from '../../core/models/model'
import { predict } from '../../core/models/predict'
import type { TrainingSettings } from '../../core/models/settings'
import { checkPatientCount } from '../../core/models/splits'
import { train, whyUntrainable } from '../../core/models/train'
import { FileError } from '../files/file-errors'
import { partOf, type Job } from '../job'
import { watchOf } from '../models/watch'
import { readClipList, readTrainingList, type LabelledClip } from './clip-list'
import { decodeClips, toSamples } from './decode-clips'

/** About the share of one training's time that goes into decoding and measuring. */
const MEASURING_SHARE = 0.65

const sha256 = (data: string | Int16Array): string =>
  createHash('sha256').update(data).digest('hex')

/** Refuses a list that cannot be trained on before any clip is decoded. */
function readTrainableClips(listPath: string): LabelledClip[] {
  const clips = readTrainingList(listPath)
  const why = whyUntrainable(clips.map(({ label }) => ({ class: label })))
  if (why) throw new FileError(listPath, why[0].toLowerCase() + why.slice(1))
  return clips
}

/** The hash is of the sounds, labels and sources, in whatever order they are listed. */
export async function measureClips(
  clips: readonly LabelledClip[],
  extras: Extras,
  job: Job,
): Promise<{ examples: Example[]; hash: string }> {
  await prepareFeatures()
  const examples: Example[] = []
  const lines: string[] = []
  for await (const { clip, pcm } of decodeClips(clips, job)) {
    const { file, label, source } = clip
    const features = measureFeatures(toSamples(pcm), extras)
    examples.push({
      id: file,
      class: label,
      patient: source,
      night: null,
      interval: null,
      features,
    })
    lines.push(JSON.stringify([sha256(pcm), label, source]))
  }
  return { examples, hash: sha256(lines.sort().join('\n')) }
}

export async function trainOnClips(
  listPath: string,
  settings: TrainingSettings,
  job: Job,
): Promise<Model> {
  const { examples, hash } = await measureClips(
    readTrainableClips(listPath),
    extrasFor(settings.method, 'training'),
    partOf(job, 0, MEASURING_SHARE),
  )
  const set = { name: basename(listPath), hash }
  return train(examples, settings, set, watchOf(partOf(job, MEASURING_SHARE, 1)))
}

export interface ClassifiedClip extends Prediction {
  file: string
}

export async function classifyClips(
  model: Model,
  listPath: string,
  job: Job,
): Promise<ClassifiedClip[]> {
  await prepareFeatures()
  const extras = extrasFor(model.settings.method, 'predicting')
  const classified: ClassifiedClip[] = []
  for await (const { clip, pcm } of decodeClips(readClipList(listPath), job)) {
    classified.push({ file: clip.file, ...predict(model, measureFeatures(toSamples(pcm), extras)) })
  }
  return classified
}

export async function evaluateOnClips(
  listPath: string,
  settings: TrainingSettings,
  plan: EvaluationPlan,
  job: Job,
): Promise<Evaluation> {
  const clips = readTrainableClips(listPath)
  const sourceCount = new Set(clips.map(({ source }) => source)).size
  checkPatientCount(plan.scheme ?? defaultScheme(sourceCount), sourceCount)
  const share = MEASURING_SHARE / 2
  const extras = extrasFor(settings.method, 'training')
  const { examples } = await measureClips(clips, extras, partOf(job, 0, share))
  return evaluate(examples, settings, plan, watchOf(partOf(job, share, 1)))
}
