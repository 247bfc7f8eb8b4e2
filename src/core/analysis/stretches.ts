import type { Interval } from '../time/interval'
import { BAND_COUNT, FRAME_RATE_HZ, type Frame } from './frames'

const OWN_FRAMES = 180 * FRAME_RATE_HZ
const CONTEXT_FRAMES = 20 * FRAME_RATE_HZ
const CAPACITY = OWN_FRAMES + 2 * CONTEXT_FRAMES

/** A few minutes of frames, band by band. Valid only during the call that receives it. */
export interface Stretch {
  /** The number, in the night, of the first frame here. */
  firstFrame: number
  /** The frames that this stretch answers for. Those around them are shared with its neighbours. */
  own: Interval
  power: Float32Array[]
  flux: Float32Array[]
  flutter: Float32Array
}

/** Gathers frames into overlapping stretches, so that no more than one is ever in memory. */
export class StretchStream {
  private readonly power = Array.from({ length: BAND_COUNT }, () => new Float32Array(CAPACITY))
  private readonly flux = Array.from({ length: BAND_COUNT }, () => new Float32Array(CAPACITY))
  private readonly flutter = new Float32Array(CAPACITY)
  private firstFrame = 0
  private filled = 0

  constructor(private readonly sink: (stretch: Stretch) => void) {}

  push(frame: Frame): void {
    for (let band = 0; band < BAND_COUNT; band++) {
      this.power[band][this.filled] = frame.power[band]
      this.flux[band][this.filled] = frame.flux[band]
    }
    this.flutter[this.filled] = frame.flutter
    if (++this.filled < CAPACITY) return
    this.emit(CAPACITY - CONTEXT_FRAMES)
    for (const values of [...this.power, ...this.flux, this.flutter])
      values.copyWithin(0, OWN_FRAMES)
    this.firstFrame += OWN_FRAMES
    this.filled -= OWN_FRAMES
  }

  end(): void {
    if (this.filled > 0) this.emit(this.filled)
  }

  private emit(ownEnd: number): void {
    this.sink({
      firstFrame: this.firstFrame,
      own: { start: this.firstFrame === 0 ? 0 : CONTEXT_FRAMES, end: ownEnd },
      power: this.power.map((values) => values.subarray(0, this.filled)),
      flux: this.flux.map((values) => values.subarray(0, this.filled)),
      flutter: this.flutter.subarray(0, this.filled),
    })
  }
}
