import { highPassTaps } from '../analysis/high-pass'
import { realFft } from '../dsp/fft'
import { FirStream } from '../dsp/fir-stream'
import { mean, standardDeviation, sum } from '../dsp/statistics'
import { AUDIO_RATE_HZ, toSample } from '../model/audio'
import { fitErrorCurve, lpcErrors, type ErrorCurve } from './lpc'
import { meanSquare } from './weighted'

const FRAME_SAMPLES = toSample(0.05)
const BIN_HZ = AUDIO_RATE_HZ / FRAME_SAMPLES
const ROLL_OFF_SHARE = 0.95

/** A frame's energy entropy is over this many parts of it. */
const PART_COUNT = 10

const HAMMING = Float64Array.from(
  { length: FRAME_SAMPLES },
  (_, i) => 0.54 - 0.46 * Math.cos((2 * Math.PI * i) / (FRAME_SAMPLES - 1)),
)

/** Section 3.4 of the thesis. */
export interface FrameFeatures {
  energy: number
  /** Changes of sign for each sample. */
  zeroCrossingRate: number
  rollOffHz: number
  /** From the frame before, so 0 in the first. */
  flux: number
  centroidHz: number
  spectralEntropyBits: number
  energyEntropyBits: number
  lpc: ErrorCurve
}

function sharesOf(values: Float64Array): Float64Array {
  const total = sum(values)
  return values.map((value) => (total > 0 ? value / total : 0))
}

function entropyBits(shares: Float64Array): number {
  return shares.reduce((total, share) => (share > 0 ? total - share * Math.log2(share) : total), 0)
}

/** From 0 Hz up to, and not including, half the rate. */
function magnitudesOf(windowed: Float64Array): Float64Array {
  const fft = realFft(FRAME_SAMPLES)
  const data = fft.data
  data.set(windowed)
  fft.forward()
  data[1] = 0
  return new Float64Array(FRAME_SAMPLES / 2).map((_, bin) =>
    Math.sqrt(data[2 * bin] ** 2 + data[2 * bin + 1] ** 2),
  )
}

function rollOffHz(magnitudes: Float64Array): number {
  const wanted = ROLL_OFF_SHARE * meanSquare(magnitudes) * magnitudes.length
  let reached = 0
  return BIN_HZ * magnitudes.findIndex((value) => (reached += value * value) >= wanted)
}

/** Of each whole frame of 50 ms. */
export function frameFeatures(samples: Float32Array): FrameFeatures[] {
  let earlier: Float64Array | undefined
  return Array.from({ length: Math.floor(samples.length / FRAME_SAMPLES) }, (_, index) => {
    const frame = samples.subarray(index * FRAME_SAMPLES, (index + 1) * FRAME_SAMPLES)
    const windowed = HAMMING.map((weight, i) => weight * frame[i])
    const magnitudes = magnitudesOf(windowed)
    const shares = sharesOf(magnitudes)
    const before = earlier ?? shares
    earlier = shares
    let crossings = 0
    for (let i = 1; i < frame.length; i++) if (frame[i] < 0 !== frame[i - 1] < 0) crossings++
    const size = FRAME_SAMPLES / PART_COUNT
    const parts = new Float64Array(PART_COUNT).map((_, i) =>
      meanSquare(frame.subarray(i * size, (i + 1) * size)),
    )
    return {
      energy: mean(parts),
      zeroCrossingRate: crossings / FRAME_SAMPLES,
      rollOffHz: rollOffHz(magnitudes),
      flux: shares.reduce((total, share, bin) => total + (share - before[bin]) ** 2, 0),
      centroidHz: BIN_HZ * shares.reduce((total, share, bin) => total + share * bin, 0),
      spectralEntropyBits: entropyBits(shares),
      energyEntropyBits: entropyBits(sharesOf(parts)),
      lpc: fitErrorCurve(lpcErrors(windowed)),
    }
  })
}

/** Section 4.3 of the thesis, in the order of `THESIS_FEATURE_NAMES`. It needs two frames. */
export function episodeVector(frames: readonly FrameFeatures[]): number[] {
  const energies = frames.map(({ energy }) => energy)
  const curves = frames.map(({ lpc }) => lpc)
  const entropies = frames.map(({ energyEntropyBits }) => energyEntropyBits)
  return [
    mean(frames.map(({ zeroCrossingRate }) => zeroCrossingRate)),
    mean(frames.map(({ centroidHz }) => centroidHz)),
    mean(frames.map(({ rollOffHz }) => rollOffHz)),
    mean(curves.map(({ first }) => first)),
    mean(curves.map(({ last }) => last)),
    standardDeviation(frames.slice(1).map(({ flux }) => flux)),
    standardDeviation(curves.map(({ first }) => first)),
    standardDeviation(curves.map(({ last }) => last)),
    standardDeviation(curves.map(({ exponentialTime }) => exponentialTime)),
    standardDeviation(curves.map(({ hyperbolicTime }) => hyperbolicTime)),
    mean(entropies.sort((a, b) => b - a).slice(0, 2)),
    standardDeviation(energies) / (mean(energies) || 1),
  ]
}

/** The episode vector of unfiltered samples. */
export function thesisFeatures(samples: Float32Array): number[] {
  const filtered = new Float32Array(Math.max(samples.length, 2 * FRAME_SAMPLES))
  let filled = 0
  const filter = new FirStream(highPassTaps(), (block) => {
    filtered.set(block, filled)
    filled += block.length
  })
  filter.push(samples)
  filter.end()
  return episodeVector(frameFeatures(filtered))
}
