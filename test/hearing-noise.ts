import { SoundAnalyser } from '../src/core/analysis/sound-analyser'
import { Random } from '../src/core/dsp/random'
import { dbToAmplitude } from '../src/core/dsp/statistics'
import type { SoundAnalysis } from '../src/core/model/sound-analysis'
import { UNWATCHED } from '../src/library/job'
import { hearNight } from '../src/library/night/analyse-night'
import { soundOf } from '../src/library/night/night-sound'
import { openNight } from '../src/library/night/open-night'

export interface Noise {
  /** Of full scale. */
  levelDb: number
  /** 0 for white, and near 1 for a rumble. */
  dullness: number
}

/** Gives a copy of each block with the noise added, which runs on from one block to the next. */
export function noiseAdder({ levelDb, dullness }: Noise): (block: Float32Array) => Float32Array {
  const random = new Random(7)
  const step = dbToAmplitude(levelDb) * Math.sqrt(1 - dullness ** 2)
  let noise = 0
  return (block) => {
    const noisy = block.slice()
    for (let i = 0; i < noisy.length; i++) {
      noise = dullness * noise + step * random.noise()
      noisy[i] += noise
    }
    return noisy
  }
}

/** One analysis of the recording for each noise, from a single decoding. */
export async function hearUnder(media: string[], noises: Noise[]): Promise<SoundAnalysis[]> {
  const listeners = await Promise.all(
    noises.map(async (noise) => ({
      addNoise: noiseAdder(noise),
      analyser: await SoundAnalyser.create(),
    })),
  )
  const source = await soundOf(await openNight(media, {}), {}, UNWATCHED)
  const { sound } = await hearNight(source, {}, UNWATCHED, (pcm) => {
    const block = new Float32Array(pcm).map((sample) => sample / 32768)
    for (const { addNoise, analyser } of listeners) analyser.push(addNoise(block))
  })
  return listeners.map(({ analyser }) => analyser.finish(sound.gaps))
}
