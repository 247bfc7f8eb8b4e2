import { existsSync, readdirSync, rmSync } from 'node:fs'
import { dirname, isAbsolute, join } from 'node:path'
import { UserError } from '../../core/errors'
import type { MediaPart } from '../../core/model/media'
import { FileError, blaming } from '../files/file-errors'
import { fileSource, fingerprint } from '../files/file-source'
import { transcodeStretch } from '../media/transcode'
import type { Library } from '../store/library'
import { readContent, writeContents } from '../store/study-rows'

const KEPT_STRETCHES = 12

function fingerprintAt(path: string): string | null {
  try {
    return fingerprint(fileSource(path))
  } catch (error) {
    if (error instanceof FileError) return null
    throw error
  }
}

/** Another file under the same name is as missing as none: it would show another night. */
function isInPlace(part: MediaPart): boolean {
  return fingerprintAt(part.path) === part.fingerprint
}

/** The numbers of the parts whose video is not where it was. */
export function missingVideos(library: Library, id: string): number[] {
  const { parts } = readContent(library.db, id, 'sound')
  return parts.flatMap((part, i) => (part.picture && !isInPlace(part) ? [i] : []))
}

/** Takes `path` for one of the night's videos, and looks for the others beside it. */
export function relocateVideos(library: Library, id: string, path: string): void {
  const sound = readContent(library.db, id, 'sound')
  if (!sound.parts.some((part) => part.fingerprint === fingerprintAt(path))) {
    throw new FileError(
      path,
      'it is not the video from which this night was imported. Choose that file, under any name.',
    )
  }
  const folder = dirname(path)
  const beside = sound.parts.length > 1 ? blaming(folder, () => readdirSync(folder)) : []
  const found = new Map(
    [...beside.map((name) => join(folder, name)), path].map((file) => [fingerprintAt(file), file]),
  )
  const parts = sound.parts.map((part) =>
    isInPlace(part) ? part : { ...part, path: found.get(part.fingerprint) ?? part.path },
  )
  library.write(() => writeContents(library.db, id, { sound: { ...sound, parts } }))
}

/** Finds the file that shows a part's picture, and transcodes it where that is asked for. */
export class Pictures {
  private folder: string | null = null
  private readonly stretches = new Map<string, Promise<void>>()
  private queue: Promise<unknown> = Promise.resolve()

  constructor(private readonly library: Library) {}

  async fileOf(id: string, partNumber: number, stretch: number | null): Promise<string> {
    const part = readContent(this.library.db, id, 'sound').parts.at(partNumber)
    // A part from a bundle has a mere title for its path.
    if (!part?.picture || !isAbsolute(part.path) || !existsSync(part.path))
      throw new UserError('This part has no video here.')
    if (stretch === null) return part.path

    const { path, picture } = part
    this.folder ??= this.library.makeScratchFolder()
    const target = join(this.folder, `${id}-${partNumber}-${stretch}.mp4`)
    // One at a time, so that hurrying through a night does not start a crowd of encoders.
    const made =
      this.stretches.get(target) ??
      this.queue.then(() => transcodeStretch(path, picture, stretch, target))
    this.queue = made.catch(() => this.stretches.delete(target))
    this.stretches.delete(target)
    this.stretches.set(target, made)
    await made
    // Erasing a night takes its stretches, and the night may have come back since.
    if (!existsSync(target)) {
      this.stretches.delete(target)
      return this.fileOf(id, partNumber, stretch)
    }
    for (const old of [...this.stretches.keys()].slice(0, -KEPT_STRETCHES)) {
      this.stretches.delete(old)
      rmSync(old, { force: true })
    }
    return target
  }

  close(): void {
    if (this.folder) rmSync(this.folder, { recursive: true, force: true })
  }
}
