import { fftSizeFor, realFft, type RealFft } from './fft'

/** Receives samples that are valid only during the call. */
export type SampleSink = (samples: Float32Array) => void

/**
 * A linear-phase FIR filter by overlap-save. Its delay is taken out, so output sample n lines up
 * with input sample n, and the output does not depend on how the input is cut into blocks.
 */
export class FirStream {
  private readonly fft: RealFft
  private readonly kernel: Float32Array
  private readonly history: number
  private readonly pending: Float32Array
  private readonly output: Float32Array
  private filled: number
  private owed = 0

  constructor(
    taps: Float64Array,
    private readonly sink: SampleSink,
  ) {
    this.fft = realFft(fftSizeFor(8 * taps.length))
    this.kernel = this.fft.kernel(taps)
    this.history = taps.length - 1
    this.pending = new Float32Array(this.fft.size)
    this.output = new Float32Array(this.fft.size - this.history)
    // Half a filter of silence in front, where a causal filter has a whole one, removes the delay.
    this.filled = this.history / 2
  }

  push(samples: Float32Array | Int16Array): void {
    for (let read = 0; read < samples.length;) {
      const count = Math.min(samples.length - read, this.pending.length - this.filled)
      this.pending.set(samples.subarray(read, read + count), this.filled)
      this.filled += count
      this.owed += count
      read += count
      if (this.filled === this.pending.length) this.filterPending()
    }
  }

  end(): void {
    while (this.owed > 0) {
      this.pending.fill(0, this.filled)
      this.filterPending()
    }
  }

  private filterPending(): void {
    this.fft.data.set(this.pending)
    this.fft.convolve(this.kernel)
    this.output.set(this.fft.data.subarray(this.history))
    this.pending.copyWithin(0, this.output.length)
    this.filled = this.history
    const count = Math.min(this.owed, this.output.length)
    this.owed -= count
    this.sink(this.output.subarray(0, count))
  }
}
