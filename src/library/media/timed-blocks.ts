// ffmpeg's raw output has no timestamps, so the sound is piped as Matroska, which has.

const ID = {
  segment: 0x18538067,
  cluster: 0x1f43b675,
  blockGroup: 0xa0,
  timestamp: 0xe7,
  block: 0xa1,
  simpleBlock: 0xa3,
}

/** The track number, the time after the cluster's, and flags. */
const BLOCK_HEADER_BYTES = 4

export const TIMED_OUTPUT = [
  '-c:a',
  'pcm_s16le',
  '-map_metadata',
  '-1',
  '-map_chapters',
  '-1',
  '-write_crc32',
  '0',
  '-f',
  'matroska',
  'pipe:1',
]

/** EBML gives a number's length by the leading zeros of its first byte. */
function widthAt(bytes: Buffer, at: number): number {
  return Math.clz32(bytes[at]) - 23
}

/** Reads ffmpeg's own `TIMED_OUTPUT`, one track in steps of a millisecond, and nothing more general. */
export class TimedBlockReader {
  private pending = Buffer.alloc(0)
  private pendingBytes = 0
  private clusterMs = 0

  /** A packet's samples are the `bytes` from `from` up to `to`, and are valid only during the call. */
  constructor(
    private readonly sink: (seconds: number, bytes: Buffer, from: number, to: number) => void,
  ) {}

  push(chunk: Buffer): void {
    const length = this.pendingBytes + chunk.length
    if (length > this.pending.length) this.pending = Buffer.concat([this.pending], 2 * length)
    const bytes = this.pending
    chunk.copy(bytes, this.pendingBytes)
    let at = 0
    while (at < length) {
      const sizeAt = at + widthAt(bytes, at)
      if (sizeAt >= length) break
      const sizeWidth = widthAt(bytes, sizeAt)
      const body = sizeAt + sizeWidth
      if (body > length) break
      const id = bytes.readUIntBE(at, sizeAt - at)
      if (id === ID.segment || id === ID.cluster || id === ID.blockGroup) {
        at = body
        continue
      }

      let size = bytes[sizeAt] & (0xff >> sizeWidth)
      for (let i = sizeAt + 1; i < body; i++) size = size * 256 + bytes[i]
      if (body + size > length) break
      at = body + size
      if (id === ID.timestamp) {
        this.clusterMs = bytes.subarray(body, at).reduce((value, byte) => value * 256 + byte, 0)
      } else if (id === ID.simpleBlock || id === ID.block) {
        const ms = this.clusterMs + bytes.readInt16BE(body + 1)
        this.sink(ms / 1000, bytes, body + BLOCK_HEADER_BYTES, at)
      }
    }
    bytes.copyWithin(0, at, length)
    this.pendingBytes = length - at
  }
}
