import { hannWindow, realFft } from '../dsp/fft'
import { groupMeans } from '../dsp/running'
import { quantile } from '../dsp/statistics'
import { AUDIO_RATE_HZ } from '../model/audio'
import { BAND_COUNT, BAND_WIDTH_HZ, ENVELOPE_RATE_HZ, LOWEST_HZ, WINDOW_SECONDS } from './grid'

/** 30 ms, 80 times a second. */
const FRAME_LENGTH = 480
const HOP = 200
export const FRAME_COUNT = (WINDOW_SECONDS * AUDIO_RATE_HZ) / HOP

/** A window's last frames reach this far past its end. */
export const OVERHANG_SAMPLES = FRAME_LENGTH - HOP

const BIN_HZ = AUDIO_RATE_HZ / FRAME_LENGTH
const FIRST_BIN = Math.round(LOWEST_HZ / BIN_HZ + 0.5)
const BINS_PER_BAND = Math.round(BAND_WIDTH_HZ / BIN_HZ)

const STEP_COUNT = WINDOW_SECONDS * ENVELOPE_RATE_HZ
const FRAMES_PER_STEP = FRAME_COUNT / STEP_COUNT

/** Even steady snoring leaves this share of the time to the room. */
const NOISE_SHARE = 0.25

/** Taking away just the noise's mean would leave all of its chance peaks. */
const OVERSUBTRACTION = 2

/** 16-bit rounding noise in one band: below it there is nothing to hear. */
const QUIETEST_POWER = 1e-8

/** A band this far under the loudest holds what a codec left over, and is not listened to. */
const BAND_RANGE = 1e-4

const WINDOW = hannWindow(FRAME_LENGTH)

export interface Envelope {
  /** The power that subtraction leaves, at `ENVELOPE_RATE_HZ`. */
  energy: Float32Array
  /** The power before it, with each band divided by its noise: about 1 in silence. */
  overNoise: Float32Array
}

export interface CleanWindow extends Envelope {
  /** Each band's power after subtraction, frame by frame. */
  bands: Float32Array[]
}

function bandPowers(samples: Float32Array): Float32Array[] {
  const fft = realFft(FRAME_LENGTH)
  const { data } = fft
  const power = new Float32Array(BAND_COUNT * FRAME_COUNT)
  for (let frame = 0; frame < FRAME_COUNT; frame++) {
    const first = frame * HOP
    for (let i = 0; i < FRAME_LENGTH; i++) data[i] = samples[first + i] * WINDOW[i]
    fft.forward()
    for (let band = 0, at = 2 * FIRST_BIN; band < BAND_COUNT; band++) {
      let total = 0
      for (const end = at + 2 * BINS_PER_BAND; at < end; at++) total += data[at] * data[at]
      power[band * FRAME_COUNT + frame] = total
    }
  }
  return Array.from({ length: BAND_COUNT }, (_, band) =>
    power.subarray(band * FRAME_COUNT, (band + 1) * FRAME_COUNT),
  )
}

/** Each band's mean over the quietest steps that hold no digital silence. */
function noiseSpectrum(steps: Float32Array[]): number[] {
  // Logarithms weigh all bands alike, so the choice does not hang on a rumble's chance dips.
  const levels = new Float64Array(STEP_COUNT)
  for (const band of steps) for (let i = 0; i < STEP_COUNT; i++) levels[i] += Math.log(band[i])
  const limit = quantile(levels.filter(Number.isFinite), NOISE_SHARE)
  const quiet = [...levels.keys()].filter((i) => levels[i] > -Infinity && levels[i] <= limit)
  const noise = steps.map((band) => quiet.reduce((mean, i) => mean + band[i] / quiet.length, 0))
  const least = Math.max(QUIETEST_POWER, BAND_RANGE * Math.max(...noise))
  return noise.map((power) => Math.max(least, power))
}

/**
 * Spectral subtraction over one window and its overhang. Both groups of features go by power, so
 * the sound is never put together again. Await `loadFft` first.
 */
export function cleanWindow(samples: Float32Array): CleanWindow {
  const bands = bandPowers(samples)
  const steps = bands.map((band) => groupMeans(band, FRAMES_PER_STEP))
  const energy = new Float32Array(FRAME_COUNT)
  const overNoise = new Float32Array(STEP_COUNT)
  noiseSpectrum(steps).forEach((noise, band) => {
    const power = bands[band]
    for (let i = 0; i < STEP_COUNT; i++) overNoise[i] += steps[band][i] / noise / BAND_COUNT
    for (let i = 0; i < FRAME_COUNT; i++) {
      power[i] = Math.max(0, power[i] - OVERSUBTRACTION * noise)
      energy[i] += power[i]
    }
  })
  return { bands, energy: groupMeans(energy, FRAMES_PER_STEP), overNoise }
}
