import { toSampleRange, type SampleRange } from '../../core/model/audio'
import { nightContext, type NightLoudness } from '../../core/models/context'
import type { Sound } from '../../core/models/example'
import { extrasFor, measureFeatures, prepareFeatures } from '../../core/models/measure'
import type { Model, Prediction } from '../../core/models/model'
import { predictNight } from '../../core/models/predict'
import type { Interval } from '../../core/time/interval'
import { checkpoint, partOf, type Job } from '../job'
import { watchOf } from './watch'

const MEASURING_SHARE = 0.9

export interface HeardEpisodes extends NightLoudness {
  /** All of the night's, in order. */
  episodes: readonly Interval[]
}

/** A prediction for each episode. */
export async function classifyNight(
  model: Model,
  night: HeardEpisodes,
  read: (range: SampleRange) => Float32Array,
  job: Job,
): Promise<Prediction[]> {
  await prepareFeatures()
  const { episodes } = night
  const extras = extrasFor(model.settings.method, 'predicting')
  const context = nightContext(episodes, night)
  const sounds: Sound[] = []
  for (const [i, { start, end }] of episodes.entries()) {
    job.report('Measuring the episodes', (MEASURING_SHARE * i) / episodes.length)
    await checkpoint(job)
    const interval = { start, end }
    sounds.push({
      interval,
      features: measureFeatures(read(toSampleRange(interval)), extras, context[i]),
    })
  }
  return predictNight(model, sounds, {}, watchOf(partOf(job, MEASURING_SHARE, 1)))
}
