import { hannWindow, realFft } from '../dsp/fft'
import { dbToAmplitude, quantile, sum } from '../dsp/statistics'

/** 32 ms, overlapping by three quarters. */
const FRAME_LENGTH = 512
const HOP = FRAME_LENGTH / 4
const BIN_COUNT = FRAME_LENGTH / 2

/** Even steady snoring leaves this share of the time to the room. */
const NOISE_SHARE = 0.25

/** The noise that is left masks the stray tones of subtraction, and keeps the room natural. */
const LEAST_GAIN = dbToAmplitude(-18)

/** How far a bin's cleaned power in the frame before stands in for its present one. */
const MEMORY = 0.96

/** Keeps the logarithm of an empty bin, and a division by it, finite. */
const LEAST_POWER = 1e-20

/** The sound that a caller adds on each side, so that there are pauses to learn the noise from. */
export const SUBTRACTION_CONTEXT_SECONDS = 4

const WINDOW = hannWindow(FRAME_LENGTH)

/** Leaves the spectrum in the FFT's data. Bin 0, where it packs DC and Nyquist, counts as one. */
function powerSpectrum(samples: Float32Array, first: number, power: Float32Array): void {
  const fft = realFft(FRAME_LENGTH)
  const { data } = fft
  for (let i = 0; i < FRAME_LENGTH; i++) {
    const at = first + i
    data[i] = at >= 0 && at < samples.length ? samples[at] * WINDOW[i] : 0
  }
  fft.forward()
  for (let bin = 0; bin < BIN_COUNT; bin++) {
    power[bin] = data[2 * bin] ** 2 + data[2 * bin + 1] ** 2 + LEAST_POWER
  }
}

/** The mean spectrum of the quietest frames that hold no digital silence, or null without any. */
function noiseSpectrum(samples: Float32Array): Float32Array | null {
  const power = new Float32Array(BIN_COUNT)
  const frames: { first: number; level: number }[] = []
  const isRecorded = (at: number): boolean => samples.subarray(at, at + HOP).some((x) => x !== 0)
  for (let first = 0; first + FRAME_LENGTH <= samples.length; first += FRAME_LENGTH) {
    if (!isRecorded(first) || !isRecorded(first + FRAME_LENGTH - HOP)) continue
    powerSpectrum(samples, first, power)
    // Logarithms weigh all bins alike, so the choice does not hang on a rumble's chance dips.
    frames.push({ first, level: sum(power.map(Math.log)) })
  }
  if (frames.length === 0) return null

  const limit = quantile(
    frames.map(({ level }) => level),
    NOISE_SHARE,
  )
  const quiet = frames.filter(({ level }) => level <= limit)
  const noise = new Float32Array(BIN_COUNT)
  for (const { first } of quiet) {
    powerSpectrum(samples, first, power)
    for (let bin = 0; bin < BIN_COUNT; bin++) noise[bin] += power[bin] / quiet.length
  }
  return noise
}

/**
 * Takes the room's steady noise out of a stretch of sound, for listening. Sample n of the result
 * lines up with sample n of the input. Await `loadFft` first.
 */
export function subtractNoise(samples: Float32Array): Float32Array {
  const noise = noiseSpectrum(samples)
  if (!noise) return samples.slice()
  const fft = realFft(FRAME_LENGTH)
  const scale = HOP / (FRAME_LENGTH * sum(WINDOW.map((value) => value ** 2)))
  const power = new Float32Array(BIN_COUNT)
  const cleanedBefore = new Float32Array(BIN_COUNT)
  const cleaned = new Float32Array(samples.length)

  for (let first = HOP - FRAME_LENGTH; first < samples.length; first += HOP) {
    powerSpectrum(samples, first, power)
    const { data } = fft
    for (let bin = 0; bin < BIN_COUNT; bin++) {
      // Subtraction alone lets each chance peak of the noise through as a short tone.
      const excess = Math.max(0, power[bin] - noise[bin])
      const wanted = MEMORY * cleanedBefore[bin] + (1 - MEMORY) * excess
      const gain = wanted / (wanted + noise[bin])
      cleanedBefore[bin] = gain ** 2 * power[bin]
      data[2 * bin] *= Math.max(gain, LEAST_GAIN)
      data[2 * bin + 1] *= Math.max(gain, LEAST_GAIN)
    }
    fft.inverse()
    const last = Math.min(FRAME_LENGTH, samples.length - first)
    for (let i = Math.max(0, -first); i < last; i++)
      cleaned[first + i] += data[i] * WINDOW[i] * scale
  }
  return cleaned
}
