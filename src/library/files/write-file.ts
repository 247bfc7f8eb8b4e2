import { closeSync, fsyncSync, openSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { blaming } from './file-errors'

/** A file that is written block by block, and is on disk once `finish` returns. */
export class FileWriter {
  private descriptor: number | null

  /** `name` is the path that a message gives. */
  constructor(
    path: string,
    private readonly name = path,
  ) {
    this.descriptor = blaming(name, () => openSync(path, 'w'))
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
    if (descriptor === null) throw new Error(`${this.name} is already closed`)
    blaming(this.name, () => work(descriptor))
  }
}

/** Takes the place of `path` only when it is finished, so that a failure leaves what was there. */
export function replaceFile(path: string): Pick<FileWriter, 'write' | 'finish' | 'close'> {
  const partial = `${path}.${process.pid}.part`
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
