declare module '@echogarden/pffft-wasm/simd' {
  type Pointer = number

  type Transform = (
    setup: Pointer,
    input: Pointer,
    output: Pointer,
    work: Pointer,
    direction: number,
  ) => void

  export interface Pffft {
    HEAPF32: Float32Array
    _pffft_new_setup(size: number, kind: number): Pointer
    _pffft_aligned_malloc(bytes: number): Pointer
    _pffft_transform: Transform
    _pffft_transform_ordered: Transform
    _pffft_zconvolve_accumulate(
      setup: Pointer,
      a: Pointer,
      b: Pointer,
      sum: Pointer,
      scale: number,
    ): void
  }

  export default function instantiate(): Promise<Pffft>
}
