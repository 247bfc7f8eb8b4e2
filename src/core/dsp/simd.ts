import compile from 'watr/compile'
import { KERNELS } from './kernels'

type Kernel = (out: number, end: number, ...addresses: number[]) => void
type Kernels = Record<
  'multiply' | 'compareBins' | 'sumBands' | 'groupNorms' | 'groupExtremes',
  Kernel
>

/** TypeScript declares it only with the DOM. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object
  Memory: new (pages: { initial: number }) => { buffer: ArrayBuffer }
  Instance: new (module: object, imports: object) => { exports: Kernels }
}

const VECTOR_BYTES = 16

let compiled: object | undefined

function endOf(values: Float32Array): number {
  return values.byteOffset + values.byteLength
}

/**
 * A page of memory, and arithmetic on the arrays that are made in it. No array may be empty, and
 * those that are worked through must have a length that divides by four.
 */
export class Simd {
  private readonly memory = new WebAssembly.Memory({ initial: 1 })
  private readonly kernels: Kernels
  private usedBytes = 0

  constructor() {
    compiled ??= new WebAssembly.Module(compile(KERNELS) as Uint8Array)
    this.kernels = new WebAssembly.Instance(compiled, { host: { memory: this.memory } }).exports
  }

  floats(length: number): Float32Array {
    const values = new Float32Array(this.memory.buffer, this.usedBytes, length)
    this.usedBytes += Math.ceil(values.byteLength / VECTOR_BYTES) * VECTOR_BYTES
    return values
  }

  integers(length: number): Int32Array {
    return new Int32Array(this.memory.buffer, this.floats(length).byteOffset, length)
  }

  multiply(products: Float32Array, a: Float32Array, b: Float32Array): void {
    this.kernels.multiply(products.byteOffset, endOf(products), a.byteOffset, b.byteOffset)
  }

  /** Each complex bin's power, and its magnitude's squared change from `magnitudes`, which it replaces. */
  compareBins(
    power: Float32Array,
    flux: Float32Array,
    magnitudes: Float32Array,
    bins: Float32Array,
  ): void {
    this.kernels.compareBins(
      power.byteOffset,
      endOf(power),
      flux.byteOffset,
      magnitudes.byteOffset,
      bins.byteOffset,
    )
  }

  /** Sum i is of the values from `edges[i]` up to `edges[i + 1]`. */
  sumBands(sums: Float32Array, values: Float32Array, edges: Int32Array): void {
    this.kernels.sumBands(sums.byteOffset, endOf(sums), values.byteOffset, edges.byteOffset)
  }

  /** Cuts `values` into equal groups, and gives the root of each one's sum of squares. */
  groupNorms(norms: Float32Array, values: Float32Array): void {
    const groupBytes = values.byteLength / norms.length
    this.kernels.groupNorms(norms.byteOffset, endOf(norms), values.byteOffset, groupBytes)
  }

  /** Cuts `values` into equal groups, and gives each one's lowest and highest, passing over NaN. */
  groupExtremes(pairs: Float32Array, values: Float32Array): void {
    const groupBytes = (2 * values.byteLength) / pairs.length
    this.kernels.groupExtremes(pairs.byteOffset, endOf(pairs), values.byteOffset, groupBytes)
  }
}
