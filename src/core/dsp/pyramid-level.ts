import { Simd } from './simd'

const BATCH_VALUES = 8192
const PAIRS_PER_BLOCK = 8192

/**
 * One level of a min/max pyramid: the pair (min, max) of each `size` values, over `fullScale`. NaN is
 * passed over. `size` is a power of two from 4 to 8,192.
 */
export class PyramidLevel {
  private readonly simd = new Simd()
  private readonly pending = this.simd.floats(BATCH_VALUES)
  private readonly extremes: Float32Array
  private readonly block = new Float32Array(2 * PAIRS_PER_BLOCK)
  private pendingCount = 0
  private blockCount = 0

  /** `sink` gets pairs that are valid only during the call. */
  constructor(
    private readonly size: number,
    private readonly fullScale: number,
    private readonly sink: (pairs: Float32Array) => void,
  ) {
    this.extremes = this.simd.floats((2 * BATCH_VALUES) / size)
  }

  push(values: Float32Array | Int16Array): void {
    for (let read = 0; read < values.length;) {
      const count = Math.min(values.length - read, BATCH_VALUES - this.pendingCount)
      this.pending.set(values.subarray(read, read + count), this.pendingCount)
      this.pendingCount += count
      read += count
      if (this.pendingCount < BATCH_VALUES) break
      this.reduce()
      if (this.blockCount === this.block.length) this.handOn()
    }
  }

  end(): void {
    this.pending.fill(NaN, this.pendingCount)
    this.reduce()
    this.handOn()
  }

  private reduce(): void {
    const { extremes, block, fullScale } = this
    this.simd.groupExtremes(extremes, this.pending)
    for (let i = 0; i < 2 * Math.ceil(this.pendingCount / this.size); i += 2) {
      const isKnown = extremes[i] <= extremes[i + 1]
      block[this.blockCount++] = isKnown ? extremes[i] / fullScale : NaN
      block[this.blockCount++] = isKnown ? extremes[i + 1] / fullScale : NaN
    }
    this.pendingCount = 0
  }

  private handOn(): void {
    this.sink(this.block.subarray(0, this.blockCount))
    this.blockCount = 0
  }
}
