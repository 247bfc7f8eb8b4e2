import { Random } from '../dsp/random'
import { mean } from '../dsp/statistics'
import { toSample } from '../model/audio'
import { filterInPlace, highPass } from './biquad'
import { modulationFeatures } from './modulation'
import { pitchFeatures } from './pitch'
import { timbreFeatures } from './timbre'
import { meanSquare } from './weighted'

/** No breath lasts longer. It bounds the time and memory that any episode takes. */
const MAX_SAMPLES = toSample(4)
const MIN_SAMPLES = toSample(0.15)
const SEARCH_STEP = toSample(0.1)

const RUMBLE_HZ = 60

/** The noise of rounding to 16 bits. With it, digital silence sounds like an empty room. */
const DITHER = 2 ** -15 / Math.sqrt(12)

/** All of a short sound, and the loudest 4 s of a long one. */
export function loudestPart(samples: Float32Array): Float32Array {
  if (samples.length <= MAX_SAMPLES) return samples
  const powers = Array.from({ length: Math.floor(samples.length / SEARCH_STEP) }, (_, i) =>
    meanSquare(samples.subarray(i * SEARCH_STEP, (i + 1) * SEARCH_STEP)),
  )
  const span = MAX_SAMPLES / SEARCH_STEP
  let best = { gain: 0, first: 0 }
  for (let last = span, gain = 0; last < powers.length; last++) {
    gain += powers[last] - powers[last - span]
    if (gain > best.gain) best = { gain, first: (last - span + 1) * SEARCH_STEP }
  }
  return samples.subarray(best.first, best.first + MAX_SAMPLES)
}

/** A copy without offset and rumble, at unit power, and long enough for every frame. */
export function normalised(samples: Float32Array): Float32Array {
  const copy = new Float32Array(Math.max(MIN_SAMPLES, samples.length))
  const offset = mean(samples)
  const first = (copy.length - samples.length) >> 1
  for (let i = 0; i < samples.length; i++) copy[first + i] = samples[i] - offset
  const random = new Random(1)
  for (let i = 0; i < copy.length; i++) copy[i] += DITHER * random.noise()
  filterInPlace(copy, highPass(RUMBLE_HZ))
  const gain = 1 / Math.sqrt(meanSquare(copy))
  for (let i = 0; i < copy.length; i++) copy[i] *= gain
  return copy
}

/** In the order of `SOUND_FEATURE_NAMES`. */
export function soundFeatures(samples: Float32Array): number[] {
  const even = normalised(samples)
  return [...timbreFeatures(even), ...modulationFeatures(even), ...pitchFeatures(even)]
}
