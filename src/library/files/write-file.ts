import { closeSync, fsyncSync, openSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { blaming } from './file-errors'

/** A file that is written block by block, and is on disk once `finish` returns. */
export class FileWriter {
  private descriptor: number | null

  constructor(private readonly path: string) {
    this.descriptor = blaming(path, () => openSync(path, 'w'))
  }

  write(data: string | NodeJS.ArrayBufferView): void {
    this.use((descriptor) => writeFileSync(descriptor, data))
  }

  finish(): void {
    this.use(fsyncSync)
    this.close()
  }

  /** Safe to call again, and after a failure. */
  close(): void {
    if (this.descriptor !== null) closeSync(this.descriptor)
    this.descriptor = null
  }

  private use(work: (descriptor: number) => void): void {
    const { descriptor } = this
    if (descriptor === null) throw new Error(`${this.path} is already closed`)
    blaming(this.path, () => work(descriptor))
  }
}

/** Replaces `path` in one step, so that a failure leaves what was there. */
export function writeWholeFile(
  path: string,
  blocks: Iterable<string | NodeJS.ArrayBufferView>,
): void {
  const partial = `${path}.${process.pid}.part`
  blaming(path, () => closeSync(openSync(partial, 'w')))
  const writer = new FileWriter(partial)
  try {
    for (const block of blocks) writer.write(block)
    writer.finish()
    blaming(path, () => renameSync(partial, path))
  } finally {
    writer.close()
    rmSync(partial, { force: true })
  }
}

/** Puts a folder's list of names on disk. Windows has no such call, and needs none. */
export function syncFolder(path: string): void {
  if (process.platform === 'win32') return
  const descriptor = openSync(path, 'r')
  try {
    fsyncSync(descriptor)
  } finally {
    closeSync(descriptor)
  }
}
