import { SoundAnalyser } from '../src/core/analysis/sound-analyser'
import { renderSound } from '../src/core/demo/sound'
import { Random } from '../src/core/dsp/random'
import { dbToAmplitude } from '../src/core/dsp/statistics'
import { episodeAccuracy } from '../src/core/evaluation/accuracy'
import { matchIntervals } from '../src/core/evaluation/matching'
import { AUDIO_RATE_HZ, toSample } from '../src/core/model/audio'

export function joined(blocks) {
  const samples = new Float32Array(blocks.reduce((total, { length }) => total + length, 0))
  let at = 0
  for (const block of blocks) {
    samples.set(block, at)
    at += block.length
  }
  return samples
}

export const soundOfPlan = (plan, extraNoiseDb = 0) => joined([...renderSound(plan, extraNoiseDb)])

export async function hear(samples, { gaps = [], blockLength = AUDIO_RATE_HZ, ...options } = {}) {
  const analyser = await SoundAnalyser.create(options)
  for (let first = 0; first < samples.length; first += blockLength) {
    analyser.push(samples.subarray(first, first + blockLength))
  }
  return analyser.finish(gaps)
}

/** A copy with noise at `levelDb` of full scale. `dullness` is 0 for white, and near 1 for a rumble. */
export function withNoise(samples, levelDb, dullness = 0) {
  const random = new Random(7)
  const step = dbToAmplitude(levelDb) * Math.sqrt(1 - dullness ** 2)
  const noisy = samples.slice()
  let noise = 0
  for (let i = 0; i < noisy.length; i++) {
    noise = dullness * noise + step * random.noise()
    noisy[i] += noise
  }
  return noisy
}

export function withZeros(samples, gaps) {
  const cut = samples.slice()
  for (const { start, end } of gaps) cut.fill(0, toSample(start), toSample(end))
  return cut
}

export function scoreEpisodes(truth, { episodes }) {
  const found = episodes.map((episode) => ({
    ...episode,
    class: episode.acousticClass,
    psgClass: null,
  }))
  return episodeAccuracy(truth.episodes, found)
}

/** Of the true sounds of a class that were found, the share that was given that class. */
export function classRecall(truth, { episodes }, name) {
  const given = [...matchIntervals(truth.episodes, episodes)]
    .filter(([sound]) => sound.class === name)
    .map(([, episode]) => episode.acousticClass)
  return given.filter((id) => id === name).length / given.length
}
