import { hannWindow, realFft } from '../dsp/fft'
import { powerToDb, sum } from '../dsp/statistics'
import { AUDIO_RATE_HZ } from '../model/audio'
import { LOUDNESS_RATE_HZ } from '../model/sound-analysis'

/** Frames last 50 ms and overlap by half. Frame i is centred on (i + ½) / FRAME_RATE_HZ. */
export const FRAME_RATE_HZ = LOUDNESS_RATE_HZ
const HOP = AUDIO_RATE_HZ / FRAME_RATE_HZ
const FRAME_LENGTH = 2 * HOP
const BIN_HZ = AUDIO_RATE_HZ / FRAME_LENGTH

/** About half an octave each. Cameras' codecs keep little above the last. */
export const BAND_EDGES_HZ = [80, 180, 300, 440, 620, 860, 1180, 1600, 2200, 3000, 4000, 5400, 7200]
export const BAND_COUNT = BAND_EDGES_HZ.length - 1
const BAND_EDGE_BINS = Int32Array.from(BAND_EDGES_HZ, (hz) => hz / BIN_HZ)

/** 2 ms: fine enough to follow the flaps of the soft palate. */
const ENVELOPE_STEP = 32

/** Added to a power, so that digital silence has a level in dB. */
export const SILENCE_POWER = 1e-12

/** In units of a full-scale signal's power. Valid only during the call that receives it. */
export interface Frame {
  /** By band. */
  power: Float32Array
  /** The squared change of the magnitude spectrum since the frame before, by band. */
  flux: Float32Array
  /** The variance of the envelope within the frame: high where the sound comes in pulses. */
  flutter: number
}

export function emptyFrame(): Frame {
  return { power: new Float32Array(BAND_COUNT), flux: new Float32Array(BAND_COUNT), flutter: 0 }
}

/** All the bands together, in dB of full scale. */
export function levelDbOf(bands: Float32Array): number {
  return powerToDb(sum(bands) + SILENCE_POWER)
}

/** Whether a level is that of digital silence, which lies under any recording's rounding noise. */
export function isSilent(levelDb: number): boolean {
  return levelDb < powerToDb(2 * SILENCE_POWER)
}

function envelopeVariance(samples: Float32Array): number {
  const count = samples.length / ENVELOPE_STEP - 1
  let total = 0
  let totalOfSquares = 0
  let previous = 0
  for (let step = 0; step <= count; step++) {
    let energy = 0
    for (let i = step * ENVELOPE_STEP; i < (step + 1) * ENVELOPE_STEP; i++) {
      energy += samples[i] * samples[i]
    }
    const rms = Math.sqrt(energy / ENVELOPE_STEP)
    // Averaging neighbours keeps the pulses, and evens out the roughness of plain noise.
    const envelope = (rms + previous) / 2
    previous = rms
    if (step === 0) continue
    total += envelope
    totalOfSquares += envelope * envelope
  }
  return Math.max(0, totalOfSquares / count - (total / count) ** 2)
}

/** Cuts sound into frames, and takes one spectrum of each. */
export class FrameStream {
  private readonly fft = realFft(FRAME_LENGTH)
  private readonly window = hannWindow(FRAME_LENGTH)
  private readonly powerScale = 2 / (FRAME_LENGTH * sum(this.window.map((value) => value ** 2)))
  private readonly pending = new Float32Array(FRAME_LENGTH)
  private readonly magnitudes = new Float32Array(FRAME_LENGTH / 2)
  private readonly frame = emptyFrame()
  private filled = HOP / 2

  constructor(private readonly sink: (frame: Frame) => void) {}

  push(samples: Float32Array): void {
    const { pending } = this
    for (let read = 0; read < samples.length;) {
      const count = Math.min(samples.length - read, FRAME_LENGTH - this.filled)
      pending.set(samples.subarray(read, read + count), this.filled)
      this.filled += count
      read += count
      if (this.filled < FRAME_LENGTH) break
      this.measure()
      pending.copyWithin(0, HOP)
      this.filled = HOP
    }
  }

  private measure(): void {
    const { pending, window, magnitudes, frame, powerScale } = this
    const data = this.fft.data
    for (let i = 0; i < FRAME_LENGTH; i++) data[i] = pending[i] * window[i]
    this.fft.forward()

    for (let band = 0; band < BAND_COUNT; band++) {
      let power = 0
      let flux = 0
      for (let bin = BAND_EDGE_BINS[band]; bin < BAND_EDGE_BINS[band + 1]; bin++) {
        const real = data[2 * bin]
        const imaginary = data[2 * bin + 1]
        const binPower = real * real + imaginary * imaginary
        const magnitude = Math.sqrt(binPower)
        const change = magnitude - magnitudes[bin]
        magnitudes[bin] = magnitude
        power += binPower
        flux += change * change
      }
      frame.power[band] = power * powerScale
      frame.flux[band] = flux * powerScale
    }
    frame.flutter = envelopeVariance(pending)
    this.sink(frame)
  }
}
