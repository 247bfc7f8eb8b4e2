import { SoundAnalyser } from '../src/core/analysis/sound-analyser'
import { renderSound } from '../src/core/demo/sound'
import { episodeAccuracy } from '../src/core/evaluation/accuracy'
import { matchIntervals } from '../src/core/evaluation/matching'
import { AUDIO_RATE_HZ, toSample } from '../src/core/model/audio'
import { noiseAdder } from './hearing-noise'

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

export const withNoise = (samples, levelDb, dullness = 0) =>
  noiseAdder({ levelDb, dullness })(samples)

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
