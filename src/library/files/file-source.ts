import { createHash } from 'node:crypto'
import { closeSync, openSync, readSync, readdirSync, statSync } from 'node:fs'
import type { ByteSource } from '../../core/formats/byte-source'
import { FileError, blame, blaming, codeOf } from './file-errors'

const FINGERPRINT_PIECES = 32
const FINGERPRINT_PIECE_BYTES = 64 * 1024
const BLOCK_BYTES = 1 << 20

/** The file is open only during a burst of reads, so no one has to close it. */
export function fileSource(path: string): ByteSource {
  const stats = blaming(path, () => statSync(path))
  if (!stats.isFile()) throw new FileError(path, 'it is not a file. Name the file itself.')
  const { size } = stats
  let descriptor: number | null = null

  const open = (): number => {
    const opened = openSync(path, 'r')
    setImmediate(() => {
      descriptor = null
      closeSync(opened)
    })
    return opened
  }
  const read = (offset: number, length: number): Uint8Array => {
    const bytes = new Uint8Array(Math.max(0, Math.min(length, size - offset)))
    descriptor ??= open()
    for (let filled = 0; filled < bytes.length;) {
      const count = readSync(descriptor, bytes, filled, bytes.length - filled, offset + filled)
      if (count === 0) throw new FileError(path, 'it shrank while it was read. Try again.')
      filled += count
    }
    return bytes
  }
  return { size, read: (offset, length) => blaming(path, () => read(offset, length)) }
}

/** The whole file. Each block is good only until the next. */
export function* blocksOf(path: string): Generator<Uint8Array> {
  const block = Buffer.allocUnsafe(BLOCK_BYTES)
  const descriptor = blaming(path, () => openSync(path, 'r'))
  const read = (): number => blaming(path, () => readSync(descriptor, block))
  try {
    for (let count = read(); count > 0; count = read()) yield block.subarray(0, count)
  } finally {
    closeSync(descriptor)
  }
}

/** None where there is no such folder. */
export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder)
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes(codeOf(error))) return []
    throw blame(folder, error)
  }
}

/** SHA-256 of the size and of 2 MB spread through the file: a night's video is too big to hash whole. */
export function fingerprint(source: ByteSource): string {
  const hash = createHash('sha256').update(`${source.size}\n`)
  const stride = Math.max(0, source.size - FINGERPRINT_PIECE_BYTES) / (FINGERPRINT_PIECES - 1)
  for (let piece = 0; piece < FINGERPRINT_PIECES; piece++) {
    hash.update(source.read(Math.floor(piece * stride), FINGERPRINT_PIECE_BYTES))
  }
  return hash.digest('hex')
}
