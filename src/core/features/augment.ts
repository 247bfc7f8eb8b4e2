import { fftSizeFor, realFft } from '../dsp/fft'
import type { Random } from '../dsp/random'
import { dbToAmplitude } from '../dsp/statistics'
import { AUDIO_RATE_HZ, toSample } from '../model/audio'
import { bell, filterInPlace, filterThrice, highPass, lowPass } from './biquad'
import { meanSquare } from './weighted'

const MAX_SPEED = 1.25
const SHORTEST_SHARE = 0.7
const ECHO_SAMPLES = toSample(0.2)

function logBetween(random: Random, low: number, high: number): number {
  return low * (high / low) ** random.next()
}

/** Another throat, and other borders: a part of the sound, played faster or slower. */
function replayed(samples: Float32Array, random: Random): Float32Array {
  const speed = logBetween(random, 1 / MAX_SPEED, MAX_SPEED)
  const span = (samples.length - 4) * random.between(SHORTEST_SHARE, 1)
  const first = 1 + random.next() * (samples.length - 4 - span)
  const played = new Float32Array(Math.floor(span / speed))
  for (let i = 0; i < played.length; i++) {
    // Catmull–Rom, since straight lines would dull the highest octave.
    const place = first + i * speed
    const at = place | 0
    const t = place - at
    const a = samples[at - 1]
    const b = samples[at]
    const c = samples[at + 1]
    const d = samples[at + 2]
    played[i] = b + 0.5 * t * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)))
  }
  return played
}

/** Another room: the direct sound, and a tail of noise that dies away. */
function addEcho(samples: Float32Array, random: Random): void {
  const decay = 1000 ** (-1 / (random.between(0.1, 0.5) * AUDIO_RATE_HZ))
  const response = new Float32Array(ECHO_SAMPLES)
  let gain = dbToAmplitude(random.between(-12, 3)) * Math.sqrt(1 - decay ** 2)
  for (let i = 1; i < response.length; i++, gain *= decay) response[i] = gain * random.noise()
  response[0] = 1
  const fft = realFft(fftSizeFor(samples.length + ECHO_SAMPLES))
  const kernel = fft.kernel(response)
  fft.data.fill(0).set(samples)
  fft.convolve(kernel)
  samples.set(fft.data.subarray(0, samples.length))
}

/** Another microphone. */
function colour(samples: Float32Array, random: Random): void {
  const bells = Array.from({ length: 3 }, () =>
    bell(logBetween(random, 100, 6000), random.between(-12, 12), random.between(0.4, 1.5)),
  )
  filterThrice(samples, bells)
  if (random.chance(0.3)) filterInPlace(samples, highPass(logBetween(random, 80, 400)))
  if (random.chance(0.3)) filterInPlace(samples, lowPass(logBetween(random, 2000, 7000)))
}

/** Anything from a hiss to a fan's rumble. */
function addNoise(samples: Float32Array, random: Random): void {
  const memory = 1 - logBetween(random, 0.03, 1)
  const amplitude = Math.sqrt(meanSquare(samples)) * dbToAmplitude(-random.between(8, 40))
  const gain = amplitude * Math.sqrt(1 - memory ** 2)
  for (let i = 0, noise = 0; i < samples.length; i++) {
    noise = memory * noise + gain * random.noise()
    samples[i] += noise
  }
}

/** The sound as it might have been recorded on another night. It needs a few samples at least. */
export function variantOf(samples: Float32Array, random: Random): Float32Array {
  const variant = replayed(samples, random)
  if (random.chance(0.4)) addEcho(variant, random)
  colour(variant, random)
  if (random.chance(0.6)) addNoise(variant, random)
  return variant
}
