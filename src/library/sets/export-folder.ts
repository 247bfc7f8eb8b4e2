import { createHash } from 'node:crypto'
import { mkdirSync, readdirSync, rmSync, rmdirSync, writeFileSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { FileError, blaming } from '../files/file-errors'
import { writeWholeFile } from '../files/write-file'

const CHECKSUMS_FILE = 'SHA256SUMS'

/** An empty or new folder, which is filled with checksummed files or else left as it was found. */
export class ExportFolder {
  private readonly path: string
  /** The outermost folder that had to be made. */
  private readonly made: string | undefined
  private readonly hashes = new Map<string, ReturnType<typeof createHash>>()
  private readonly entries = new Set<string>()

  constructor(path: string) {
    this.path = resolve(path)
    this.made = blaming(path, () => mkdirSync(this.path, { recursive: true }))
    if (blaming(path, () => readdirSync(this.path)).length > 0)
      throw new FileError(path, 'this folder is not empty. Choose a new or an empty one.')
  }

  /** Of two exports into one folder, the second fails here. */
  addFolder(name: string): void {
    blaming(this.path, () => mkdirSync(join(this.path, name)))
    this.entries.add(name)
  }

  /** Adds to the end of a file, which it makes at first. */
  append(name: string, data: string | Uint8Array): void {
    const path = join(this.path, name)
    this.entries.add(name.split('/')[0])
    this.hashes.set(name, (this.hashes.get(name) ?? createHash('sha256')).update(data))
    blaming(path, () => writeFileSync(path, data, { flag: 'a' }))
  }

  /** The checksums come last, so an export that has them is whole. */
  finish(): void {
    const lines = [...this.hashes].map(([name, hash]) => `${hash.digest('hex')}  ${name}\n`)
    writeWholeFile(join(this.path, CHECKSUMS_FILE), [lines.join('')])
  }

  /** Removes only what this export made. */
  discard(): void {
    for (const name of this.entries) rmSync(join(this.path, name), { recursive: true, force: true })
    let folder = this.path
    while (this.made && folder.length >= this.made.length && readdirSync(folder).length === 0) {
      rmdirSync(folder)
      folder = dirname(folder)
    }
  }
}
