import { hannWindow, realFft } from '../dsp/fft'
import { Simd } from '../dsp/simd'
import { sum } from '../dsp/statistics'
import { AUDIO_RATE_HZ } from '../model/audio'
import { BAND_COUNT, BAND_EDGES_HZ, FRAME_RATE_HZ, type Frame } from './frames'

const HOP = AUDIO_RATE_HZ / FRAME_RATE_HZ
const FRAME_LENGTH = 2 * HOP
const BIN_HZ = AUDIO_RATE_HZ / FRAME_LENGTH

/** Frames are measured in batches, through views that are made once. */
const BATCH_FRAMES = 16

/** 2 ms: fine enough to follow the flaps of the soft palate. */
const ENVELOPE_STEP = 32

/** `norms` are the roots of the energy in each step. */
function envelopeVariance(norms: Float32Array): number {
  const count = norms.length - 1
  let total = 0
  let totalOfSquares = 0
  for (let step = 1; step <= count; step++) {
    // Averaging neighbours keeps the pulses, and evens out the roughness of plain noise.
    const envelope = (norms[step] + norms[step - 1]) / 2
    total += envelope
    totalOfSquares += envelope * envelope
  }
  return Math.max(0, totalOfSquares / count - (total / count) ** 2) / ENVELOPE_STEP
}

/** Cuts sound into frames, and takes one spectrum of each. */
export class FrameStream {
  private readonly fft = realFft(FRAME_LENGTH)
  private readonly simd = new Simd()
  private readonly window = this.simd.floats(FRAME_LENGTH)
  private readonly pending = this.simd.floats((BATCH_FRAMES + 1) * HOP)
  private readonly batch = Array.from({ length: BATCH_FRAMES }, (_, i) =>
    this.pending.subarray(i * HOP, i * HOP + FRAME_LENGTH),
  )
  private readonly work = this.simd.floats(FRAME_LENGTH)
  private readonly magnitudes = this.simd.floats(FRAME_LENGTH / 2)
  private readonly binPower = this.simd.floats(FRAME_LENGTH / 2)
  private readonly binFlux = this.simd.floats(FRAME_LENGTH / 2)
  private readonly edgeBins = this.simd.integers(BAND_EDGES_HZ.length)
  private readonly norms = this.simd.floats(FRAME_LENGTH / ENVELOPE_STEP)
  private readonly frame: Frame = {
    power: this.simd.floats(BAND_COUNT),
    flux: this.simd.floats(BAND_COUNT),
    flutter: 0,
  }
  private filled = HOP / 2

  constructor(private readonly sink: (frame: Frame) => void) {
    const hann = hannWindow(FRAME_LENGTH)
    // Scaled so that the bins add up to the sound's power.
    const scale = Math.sqrt(2 / (FRAME_LENGTH * sum(hann.map((value) => value ** 2))))
    this.window.set(hann.map((value) => value * scale))
    this.edgeBins.set(BAND_EDGES_HZ.map((hz) => hz / BIN_HZ))
  }

  push(samples: Float32Array): void {
    const { pending } = this
    for (let read = 0; read < samples.length;) {
      const count = Math.min(samples.length - read, pending.length - this.filled)
      pending.set(samples.subarray(read, read + count), this.filled)
      this.filled += count
      read += count
      if (this.filled === pending.length) this.flush()
    }
  }

  /** Measures the frames that are whole. */
  flush(): void {
    const count = Math.max(0, Math.floor(this.filled / HOP) - 1)
    for (let i = 0; i < count; i++) this.measure(this.batch[i])
    this.pending.copyWithin(0, count * HOP, this.filled)
    this.filled -= count * HOP
  }

  private measure(samples: Float32Array): void {
    const { simd, fft, work, frame } = this
    simd.multiply(work, samples, this.window)
    fft.data.set(work)
    fft.forward()
    work.set(fft.data)
    simd.compareBins(this.binPower, this.binFlux, this.magnitudes, work)
    simd.sumBands(frame.power, this.binPower, this.edgeBins)
    simd.sumBands(frame.flux, this.binFlux, this.edgeBins)
    simd.groupNorms(this.norms, samples)
    frame.flutter = envelopeVariance(this.norms)
    this.sink(frame)
  }
}
