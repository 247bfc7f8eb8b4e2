import type { ByteSource } from '../../core/formats/byte-source'

/** The index of about a day and a half of video. ffmpeg needs ten times its size in memory. */
const LARGE_INDEX_BYTES = 40e6

/** The index is one of the first few boxes. Only a fragmented file, which has none, has more. */
const MAX_BOXES = 16

function mp4IndexBytes(source: ByteSource): number {
  for (let box = 0, at = 0; box < MAX_BOXES && at + 16 <= source.size; box++) {
    const head = Buffer.from(source.read(at, 16))
    const type = head.toString('latin1', 4, 8)
    const size = head.readUInt32BE() === 1 ? Number(head.readBigUInt64BE(8)) : head.readUInt32BE()
    if (type === 'moov') return size
    if (size < 8 || (box === 0 && type !== 'ftyp')) break
    at += size
  }
  return 0
}

/**
 * ffmpeg copies an MP4's whole index to apply its list of edits. For a recording of days it is told
 * to take only the list's starting point, which is all that a recorder writes there.
 */
export function largeIndexOptions(source: ByteSource): string[] {
  return mp4IndexBytes(source) > LARGE_INDEX_BYTES ? ['-advanced_editlist', '0'] : []
}
