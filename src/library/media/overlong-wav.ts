// A WAV's sizes have 32 bits, and wrap round past 4 GiB. A recorder that dies leaves them too small.
// ffmpeg would stop there, or search the samples for tags, so such a file is opened as bare samples.
import type { ByteSource } from '../../core/formats/byte-source'
import { inputFile } from './ffmpeg'

const HEAD_BYTES = 65_536
const LIMIT_BYTES = 2 ** 32

const FORMAT_BYTES = 40
const EXTENSIBLE = 0xfffe

/** By the format tag and the bits of a sample. */
const BARE_FORMATS: Partial<Record<string, string>> = {
  '1 8': 'u8',
  '1 16': 's16le',
  '1 24': 's24le',
  '1 32': 's32le',
  '3 32': 'f32le',
  '3 64': 'f64le',
}

/** Where a broadcast WAV gives its date and time. */
const BEXT_CLOCK = { from: 320, to: 338 }

export interface OverlongWav {
  input: string[]
  /** Such as `2024-05-3022:41:07`, or empty. */
  clock: string
}

/** Where the content of each chunk up to the samples begins. */
function chunksOf(head: Buffer): Partial<Record<string, number>> {
  const chunks: Partial<Record<string, number>> = {}
  for (let at = 12; at + 8 <= head.length && chunks.data === undefined;) {
    const size = head.readUInt32LE(at + 4)
    chunks[head.toString('latin1', at, at + 4)] = at + 8
    at += 8 + size + (size % 2)
  }
  return chunks
}

function runsPastItsSize(source: ByteSource, dataAt: number, statedBytes: number): boolean {
  const end = dataAt + statedBytes + (statedBytes % 2)
  const next = Buffer.from(source.read(end, 8))
  if (next.length < 8) return false
  const isChunk =
    /^[A-Za-z_][\w ]{3}/.test(next.toString('latin1')) && end + next.readUInt32LE(4) < source.size
  return source.size > LIMIT_BYTES || (!isChunk && source.size - end > HEAD_BYTES)
}

/** Null for every other file. */
export function overlongWav(path: string, source: ByteSource): OverlongWav | null {
  const head = Buffer.from(source.read(0, HEAD_BYTES))
  if (!/^RIFF....WAVE$/s.test(head.toString('latin1', 0, 12))) return null
  const { 'fmt ': fmt, data, bext } = chunksOf(head)
  if (!fmt || !data || !runsPastItsSize(source, data, head.readUInt32LE(data - 4))) return null

  const fields = Buffer.alloc(FORMAT_BYTES)
  head.copy(fields, 0, fmt)
  const tag = fields.readUInt16LE(fields.readUInt16LE(0) === EXTENSIBLE ? 24 : 0)
  const format = BARE_FORMATS[`${tag} ${fields.readUInt16LE(14)}`]
  if (!format) return null
  const layout = `-f ${format} -ac ${fields.readUInt16LE(2)} -ar ${fields.readUInt32LE(4)}`
  return {
    input: [...`${layout} -skip_initial_bytes ${data}`.split(' '), ...inputFile(path, format)],
    clock: bext ? head.toString('latin1', bext + BEXT_CLOCK.from, bext + BEXT_CLOCK.to) : '',
  }
}
