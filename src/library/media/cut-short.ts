// Of a truncated WAV, AVI or WMV, ffmpeg gives the length that is left, and hides that there was more.
import type { ByteSource } from '../../core/formats/byte-source'

const HEAD_BYTES = 65_536

const ASF_FILE_PROPERTIES = Buffer.from('a1dcab8c47a9cf118ee400c00c205365', 'hex')

/** A recorder that never came back to its header leaves a size just under 2 or 4 GiB. */
function isPlaceholder(size: number): boolean {
  return size % 2 ** 31 >= 2 ** 31 - HEAD_BYTES || size === 2 ** 31
}

/** The 32-bit numbers that lie `offsets` after the first `mark`. */
function numbersAfter(head: Buffer, mark: string | Buffer, ...offsets: number[]): number[] {
  const at = head.indexOf(mark)
  return offsets.map((offset) =>
    at === -1 || at + offset + 4 > head.length ? NaN : head.readUInt32LE(at + offset),
  )
}

function wavSeconds(head: Buffer, size: number): number | null {
  const [bytesPerSecond] = numbersAfter(head, 'fmt ', 16)
  const [dataBytes] = numbersAfter(head, 'data', 4)
  const isCut = !isPlaceholder(dataBytes) && head.indexOf('data') + 8 + dataBytes > size
  return isCut ? dataBytes / bytesPerSecond : null
}

/** Past 1 GiB an AVI goes on in further RIFF chunks. */
function aviSeconds(head: Buffer, source: ByteSource): number | null {
  let end = 0
  while (end < source.size) {
    const [size] = numbersAfter(Buffer.from(source.read(end, 8)), 'RIFF', 4)
    if (!(size > 0) || isPlaceholder(size)) return null
    end += 8 + size
  }
  const [scale, rate, length] = numbersAfter(head, 'strh', 28, 32, 40)
  return end > source.size ? (length * scale) / rate : null
}

function asfSeconds(head: Buffer, size: number): number | null {
  const fields = numbersAfter(head, ASF_FILE_PROPERTIES, 40, 44, 64, 68, 80)
  const [sizeLow, sizeHigh, playLow, playHigh, prerollMs] = fields
  const isCut = sizeHigh * 2 ** 32 + sizeLow > size
  return isCut ? (playHigh * 2 ** 32 + playLow) / 1e7 - prerollMs / 1000 : null
}

/** The length that the header states, where the file has fewer bytes than it should. Else null. */
export function secondsBeforeCut(container: string, source: ByteSource): number | null {
  const head = Buffer.from(source.read(0, HEAD_BYTES))
  const readers: Partial<Record<string, () => number | null>> = {
    wav: () => wavSeconds(head, source.size),
    avi: () => aviSeconds(head, source),
    asf: () => asfSeconds(head, source.size),
  }
  const seconds = readers[container]?.() ?? NaN
  return seconds > 0 && seconds < Infinity ? seconds : null
}
