const CHUNK_LENGTH = 1 << 16

/** A list of floats whose length is not known beforehand. Growing it copies nothing. */
export class GrowingArray {
  private readonly chunks: Float32Array[] = []
  length = 0

  push(value: number): void {
    const position = this.length % CHUNK_LENGTH
    if (position === 0) this.chunks.push(new Float32Array(CHUNK_LENGTH))
    this.chunks[this.chunks.length - 1][position] = value
    this.length++
  }

  at(index: number): number {
    return this.chunks[Math.floor(index / CHUNK_LENGTH)][index % CHUNK_LENGTH]
  }

  toArray(): Float32Array {
    const values = new Float32Array(this.length)
    this.chunks.forEach((chunk, i) => {
      values.set(chunk.subarray(0, this.length - i * CHUNK_LENGTH), i * CHUNK_LENGTH)
    })
    return values
  }
}
