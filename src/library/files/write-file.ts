import { createHash, type Hash } from 'node:crypto'
import {
  closeSync,
  fsyncSync,
  mkdirSync,
  openSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs'
import { blame, blaming, codeOf } from './file-errors'

/** Sample files are hashed as they are written: to read a night's sound again would take seconds. */
const writtenChecksums = new Map<string, string>()

export function isSampleFile(path: string): boolean {
  return /\.(s16|f32)$/.test(path)
}

/** The SHA-256 of a sample file that a `FileWriter` has finished. It is given once. */
export function takeWrittenChecksum(path: string): string | undefined {
  const checksum = writtenChecksums.get(path)
  writtenChecksums.delete(path)
  return checksum
}

/** A file that is written block by block, and is on disk once `finish` returns. */
export class FileWriter {
  private descriptor: number | null

  /** `name` is the path that a message gives. A caller that has a checksum of its own gives no `hash`. */
  constructor(
    private readonly path: string,
    private readonly name = path,
    private readonly hash: Hash | null = isSampleFile(path) ? createHash('sha256') : null,
  ) {
    this.descriptor = blaming(name, () => openSync(path, 'w'))
  }

  write(data: string | NodeJS.ArrayBufferView): void {
    this.use((descriptor) => writeFileSync(descriptor, data))
    this.hash?.update(data)
  }

  finish(): void {
    this.use(fsyncSync)
    this.close()
    if (this.hash) writtenChecksums.set(this.path, this.hash.digest('hex'))
  }

  /** Safe to call again, and after a failure. */
  close(): void {
    const { descriptor } = this
    this.descriptor = null
    if (descriptor !== null) blaming(this.name, () => closeSync(descriptor))
  }

  private use(work: (descriptor: number) => void): void {
    const { descriptor } = this
    if (descriptor === null) throw new Error(`${this.name} is already closed`)
    blaming(this.name, () => work(descriptor))
  }
}

/** In a library, one that a kill has left goes at the next opening. */
export function partialPath(path: string): string {
  return `${path}.${process.pid}.part`
}

/** Takes the place of `path` only when it is finished, so that a failure leaves what was there. */
export function replaceFile(path: string): Pick<FileWriter, 'write' | 'finish' | 'close'> {
  const partial = partialPath(path)
  const writer = new FileWriter(partial, path)
  return {
    write: (data) => writer.write(data),
    finish() {
      writer.finish()
      blaming(path, () => renameSync(partial, path))
    },
    close() {
      writer.close()
      rmSync(partial, { force: true })
    },
  }
}

export function writeWholeFile(
  path: string,
  blocks: Iterable<string | NodeJS.ArrayBufferView>,
): void {
  const file = replaceFile(path)
  try {
    for (const block of blocks) file.write(block)
    file.finish()
  } finally {
    file.close()
  }
}

/** For patients' data: a new folder is its owner's alone. One that exists keeps its rights. True if it is new. */
export function makePrivateFolder(path: string): boolean {
  return blaming(path, () => mkdirSync(path, { recursive: true, mode: 0o700 })) !== undefined
}

/** Puts a folder's list of names on disk. Windows has no such call, and needs none. */
export function syncFolder(path: string): void {
  if (process.platform === 'win32') return
  const descriptor = openSync(path, 'r')
  try {
    fsyncSync(descriptor)
  } catch (error) {
    // Some shares have none either.
    if (!['EINVAL', 'ENOTSUP'].includes(codeOf(error))) throw blame(path, error)
  } finally {
    closeSync(descriptor)
  }
}
