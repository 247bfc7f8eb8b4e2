// The `sets` folder. A file is named by its content, so that sets share what they have in common.
import { createHash } from 'node:crypto'
import { existsSync, mkdirSync, readdirSync, renameSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import type { ByteSource } from '../../core/formats/byte-source'
import type { Member } from '../../core/sets/set'
import { FileError, blaming } from '../files/file-errors'
import { fileSource, namesIn } from '../files/file-source'
import { FileWriter, syncFolder } from '../files/write-file'
import type { Library } from '../store/library'

export function sha256(data: string | NodeJS.ArrayBufferView): string {
  return createHash('sha256').update(data).digest('hex')
}

export function setsFolder({ folder }: Library): string {
  return join(folder, 'sets')
}

export function readPcm(source: ByteSource, firstSample: number, count: number): Int16Array {
  const bytes = source.read(2 * firstSample, 2 * count)
  const pcm = new Int16Array(count)
  new Uint8Array(pcm.buffer).set(bytes)
  return pcm
}

export function damaged(path: string): FileError {
  return new FileError(
    path,
    'this part of a training set is damaged. Restore it from a backup, or freeze the set again.',
  )
}

/** Reads members out of one sound file, and holds each to its hash. */
export function memberReader(
  library: Library,
  soundFile: string,
): (member: Member, firstSample: number) => Int16Array {
  const path = join(setsFolder(library), soundFile)
  if (!existsSync(path)) throw damaged(path)
  const source = fileSource(path)
  return ({ sampleCount, soundHash }, firstSample) => {
    const pcm = readPcm(source, firstSample, sampleCount)
    if (sha256(pcm) !== soundHash) throw damaged(path)
    return pcm
  }
}

/** Writes members' sound into a scratch folder, one straight after another. */
export class SoundFileWriter {
  private readonly path: string
  private readonly file: FileWriter
  private readonly hash = createHash('sha256')

  constructor(private readonly scratch: string) {
    this.path = join(scratch, 'sound.part')
    this.file = new FileWriter(this.path)
  }

  add(pcm: Int16Array): Pick<Member, 'sampleCount' | 'soundHash'> {
    const soundHash = sha256(pcm)
    this.file.write(pcm)
    this.hash.update(soundHash)
    return { sampleCount: pcm.length, soundHash }
  }

  /** Gives the file's name. */
  finish(): string {
    const name = `${this.hash.digest('hex')}.s16`
    this.file.finish()
    renameSync(this.path, join(this.scratch, name))
    return name
  }

  close(): void {
    this.file.close()
  }
}

/** Once rows name them. A file that is there already is replaced by its equal, which mends any damage. */
export function adoptFiles(library: Library, scratch: string): void {
  const folder = setsFolder(library)
  blaming(folder, () => {
    mkdirSync(folder, { recursive: true })
    for (const name of readdirSync(scratch)) renameSync(join(scratch, name), join(folder, name))
    syncFolder(folder)
  })
}

function unusedFiles(library: Library): string[] {
  const hashOf = (name: string): string | undefined => /^[0-9a-f]{64}(?=\.)/.exec(name)?.[0]
  const used = library.db
    .prepare(
      `SELECT sound_file FROM set_parts
       UNION SELECT loudness_file FROM set_parts WHERE loudness_file IS NOT NULL`,
    )
    .pluck()
    .all() as string[]
  const hashes = new Set(used.map(hashOf))
  return namesIn(setsFolder(library)).filter((name) => hashOf(name) && !hashes.has(hashOf(name)))
}

/** Removes the files that no set uses, with their cached features. */
export function clearUnusedSetFiles(library: Library): void {
  if (unusedFiles(library).length === 0) return
  const scratch = library.makeScratchFolder()
  try {
    // The lock keeps a freeze out. Deleting gigabytes is slow, so that waits until after it.
    library.write(() => {
      for (const name of unusedFiles(library))
        renameSync(join(setsFolder(library), name), join(scratch, name))
    })
  } finally {
    rmSync(scratch, { recursive: true, force: true })
  }
}
