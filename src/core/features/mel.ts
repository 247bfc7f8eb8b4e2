import { hannWindow, realFft } from '../dsp/fft'
import { powerToDb } from '../dsp/statistics'
import { AUDIO_RATE_HZ } from '../model/audio'
import { MEL_BAND_COUNT, MFCC_COUNT } from './layout'

const FRAME_SAMPLES = 512
const HOP_SAMPLES = 200
export const MEL_FRAME_RATE_HZ = AUDIO_RATE_HZ / HOP_SAMPLES

const LOWEST_HZ = 50
const HIGHEST_HZ = 7400

const WINDOW = hannWindow(FRAME_SAMPLES)

const toMel = (hz: number): number => Math.log(1 + hz / 700)

/** Where each bin lies among the triangles: band b rises from b to b + 1, and falls to b + 2. */
const PLACES = Float64Array.from({ length: FRAME_SAMPLES / 2 }, (_, bin) => {
  const mel = toMel((bin * AUDIO_RATE_HZ) / FRAME_SAMPLES) - toMel(LOWEST_HZ)
  return (mel / (toMel(HIGHEST_HZ) - toMel(LOWEST_HZ))) * (MEL_BAND_COUNT + 1)
})

/** The orthonormal DCT-II. */
const COSINES = Array.from({ length: MFCC_COUNT }, (_, k) =>
  Float64Array.from(
    { length: MEL_BAND_COUNT },
    (_, band) =>
      Math.sqrt((k === 0 ? 1 : 2) / MEL_BAND_COUNT) *
      Math.cos((Math.PI * k * (band + 0.5)) / MEL_BAND_COUNT),
  ),
)

/** `power[band][frame]`, in frames of 32 ms. White noise of unit power gives 1 over all bands. */
export function melPower(samples: Float32Array): Float64Array[] {
  const frameCount = Math.floor((samples.length - FRAME_SAMPLES) / HOP_SAMPLES) + 1
  const power = Array.from({ length: MEL_BAND_COUNT }, () => new Float64Array(frameCount))
  const fft = realFft(FRAME_SAMPLES)
  const data = fft.data
  const scale = 16 / (3 * FRAME_SAMPLES ** 2)
  const sums = new Float64Array(MEL_BAND_COUNT + 2)
  for (let frame = 0; frame < frameCount; frame++) {
    const first = frame * HOP_SAMPLES
    for (let i = 0; i < FRAME_SAMPLES; i++) data[i] = samples[first + i] * WINDOW[i]
    fft.forward()
    sums.fill(0)
    for (let bin = 1; bin < PLACES.length; bin++) {
      const place = PLACES[bin]
      if (place < 0 || place >= MEL_BAND_COUNT + 1) continue
      const below = place | 0
      const value = data[2 * bin] * data[2 * bin] + data[2 * bin + 1] * data[2 * bin + 1]
      sums[below] += value * (below + 1 - place)
      sums[below + 1] += value * (place - below)
    }
    for (let band = 0; band < MEL_BAND_COUNT; band++) power[band][frame] = sums[band + 1] * scale
  }
  return power
}

export function inDb(power: Float64Array, floor: number): Float64Array {
  const db = new Float64Array(power.length)
  for (let i = 0; i < db.length; i++) db[i] = powerToDb(power[i] + floor)
  return db
}

/** Each frame's sum over the bands, with a factor for each band. */
export function mixBands(bands: readonly Float64Array[], factors?: Float64Array): Float64Array {
  const mixed = new Float64Array(bands[0].length)
  for (let band = 0; band < bands.length; band++) {
    const values = bands[band]
    const factor = factors ? factors[band] : 1
    for (let frame = 0; frame < mixed.length; frame++) mixed[frame] += factor * values[frame]
  }
  return mixed
}

/** `mfccs[k][frame]`, from `melDb[band][frame]`. */
export function mfccsOf(melDb: readonly Float64Array[]): Float64Array[] {
  return COSINES.map((cosines) => mixBands(melDb, cosines))
}
