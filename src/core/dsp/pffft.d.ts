declare module '@echogarden/pffft-wasm/simd' {
  type Pointer = number

  export interface Pffft {
    HEAPF32: Float32Array
    _pffft_new_setup(size: number, kind: number): Pointer
    _pffft_aligned_malloc(bytes: number): Pointer
    _pffft_zconvolve_accumulate(
      setup: Pointer,
      a: Pointer,
      b: Pointer,
      sum: Pointer,
      scale: number,
    ): void
    _pffft_transform(
      setup: Pointer,
      input: Pointer,
      output: Pointer,
      work: Pointer,
      direction: number,
    ): void
    _pffft_transform_ordered(
      setup: Pointer,
      input: Pointer,
      output: Pointer,
      work: Pointer,
      direction: number,
    ): void
  }

  export default function instantiate(): Promise<Pffft>
}
