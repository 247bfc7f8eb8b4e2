import type { Pffft } from '@echogarden/pffft-wasm/simd'

const REAL = 0
const FORWARD = 0
const BACKWARD = 1

let pffft: Pffft | undefined
const transforms = new Map<number, RealFft>()

/** Loads the WebAssembly FFT. Await it once before any use of `realFft`. */
export async function loadFft(): Promise<void> {
  const module = await import('@echogarden/pffft-wasm/simd')
  const instance = pffft ?? (await module.default())
  pffft ??= instance
}

/**
 * An in-place transform of real samples. A spectrum is packed as DC, Nyquist, and then the real
 * and imaginary part of each bin. `inverse` after `forward` multiplies by `size`.
 */
export class RealFft {
  private readonly setup: number
  private readonly buffer: number
  private readonly work: number
  private product: number | undefined
  private view: Float32Array = new Float32Array(0)

  constructor(
    private readonly wasm: Pffft,
    readonly size: number,
  ) {
    this.setup = size % 32 === 0 ? wasm._pffft_new_setup(size, REAL) : 0
    if (this.setup === 0) throw new RangeError(`No FFT of size ${size}: use 32·2^a·3^b·5^c`)
    this.buffer = wasm._pffft_aligned_malloc(size * 4)
    this.work = wasm._pffft_aligned_malloc(size * 4)
  }

  /** Shared by every user of this size, and moved when a new size is set up: do not keep it. */
  get data(): Float32Array {
    if (this.view.length === 0) {
      this.view = this.wasm.HEAPF32.subarray(this.buffer / 4, this.buffer / 4 + this.size)
    }
    return this.view
  }

  forward(): void {
    this.wasm._pffft_transform_ordered(this.setup, this.buffer, this.buffer, this.work, FORWARD)
  }

  inverse(): void {
    this.wasm._pffft_transform_ordered(this.setup, this.buffer, this.buffer, this.work, BACKWARD)
  }

  /** What `convolve` needs of `samples`, which are padded with zeros. */
  kernel(samples: ArrayLike<number>): Float32Array {
    this.data.fill(0).set(samples)
    this.wasm._pffft_transform(this.setup, this.buffer, this.buffer, this.work, FORWARD)
    return this.data.slice()
  }

  /** Replaces the samples in `data` by their circular convolution with a `kernel`. */
  convolve(kernel: Float32Array): void {
    const { wasm, setup, buffer, work, size } = this
    // The spectra stay in the library's own order, in which it multiplies them four at a time.
    const product = (this.product ??= wasm._pffft_aligned_malloc(size * 4))
    wasm._pffft_transform(setup, buffer, buffer, work, FORWARD)
    wasm.HEAPF32.set(kernel, work / 4)
    wasm.HEAPF32.fill(0, product / 4, product / 4 + size)
    wasm._pffft_zconvolve_accumulate(setup, buffer, work, product, 1 / size)
    wasm._pffft_transform(setup, product, buffer, work, BACKWARD)
  }
}

export function realFft(size: number): RealFft {
  if (!pffft) throw new Error('loadFft() has not been awaited')
  const transform = transforms.get(size) ?? new RealFft(pffft, size)
  transforms.set(size, transform)
  return transform
}

export function fftSizeFor(length: number): number {
  return Math.max(32, 2 ** Math.ceil(Math.log2(length)))
}

/** The periodic Hann window, whose copies at half overlap add up to one. */
export function hannWindow(size: number): Float32Array {
  return Float32Array.from({ length: size }, (_, i) => Math.sin((Math.PI * i) / size) ** 2)
}
