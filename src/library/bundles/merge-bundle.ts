import { createHash } from 'node:crypto'
import { createReadStream, rmSync } from 'node:fs'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { extract } from 'tar-stream'
import { CancelledError, FormatError, UserError } from '../../core/errors'
import { carryOver } from '../../core/labels/carry-over'
import type { BundleMerged } from '../../core/model/export'
import { blame } from '../files/file-errors'
import { fileSource } from '../files/file-source'
import { FileWriter } from '../files/write-file'
import { checkpoint, type Job } from '../job'
import { adoptStudy } from '../store/adopt-study'
import { appendEdits } from '../store/edit-rows'
import type { Library } from '../store/library'
import { readSettings, writeSettings } from '../store/settings'
import {
  hasStudy,
  insertEpisodes,
  readContents,
  readEpisodes,
  writeContents,
} from '../store/study-rows'
import { MANIFEST_NAME, damagedBundle, fileNamesOf, parseManifest, type Manifest } from './manifest'

const MAX_MANIFEST_BYTES = 256 * 2 ** 20

/** A tar archive begins with its first entry's name. */
export function isBundle(path: string): boolean {
  return Buffer.from(fileSource(path).read(0, MANIFEST_NAME.length)).toString() === MANIFEST_NAME
}

async function unpackFile(
  blocks: AsyncIterable<Buffer>,
  path: string,
  onBlock: (bytes: number) => Promise<void>,
): Promise<string> {
  const hash = createHash('sha256')
  const writer = new FileWriter(path)
  try {
    for await (const block of blocks) {
      writer.write(block)
      hash.update(block)
      await onBlock(block.length)
    }
    writer.finish()
  } finally {
    writer.close()
  }
  return hash.digest('hex')
}

/** Gives the manifest. Only for a night that the library lacks are the files unpacked, into `scratch`. */
async function unpack(
  library: Library,
  path: string,
  scratch: string,
  job: Job,
): Promise<Manifest> {
  if (!isBundle(path))
    throw new FormatError('it is not a Stertor bundle. Check that it is the right file.')
  const { size } = fileSource(path)
  const archive = extract()
  const stream = createReadStream(path, { highWaterMark: 1 << 20 }).on('error', (error) =>
    archive.destroy(error),
  )
  stream.pipe(archive)
  let manifest: Manifest | undefined
  let missing: string[] = []
  let read = 0
  try {
    for await (const entry of archive) {
      const { name, size: entryBytes = 0 } = entry.header
      if (!manifest) {
        if (entryBytes > MAX_MANIFEST_BYTES) throw damagedBundle()
        manifest = parseManifest(await text(entry))
        if (hasStudy(library.db, manifest.id)) return manifest
        if (!manifest.hasSound) {
          throw new FormatError(
            'this bundle has labels and no sound, and the library lacks its night. Import the night first, or ask for a bundle with the sound.',
          )
        }
        missing = fileNamesOf(manifest.contents)
        continue
      }
      if (!missing.includes(name)) throw damagedBundle()
      const checksum = await unpackFile(
        entry as AsyncIterable<Buffer>,
        join(scratch, name),
        (bytes) => {
          job.report('Unpacking the night', (read += bytes) / size)
          return checkpoint(job)
        },
      )
      if (checksum !== manifest.checksums[name]) throw damagedBundle()
      missing = missing.filter((other) => other !== name)
    }
  } catch (error) {
    // tar-stream's own errors have no class and no code.
    const isKnown =
      error instanceof UserError || error instanceof CancelledError || 'errno' in Object(error)
    throw isKnown ? error : damagedBundle()
  } finally {
    stream.destroy()
  }
  if (!manifest || missing.length > 0) throw damagedBundle()
  return manifest
}

/** A sync set by hand is a rater's work too. Gives a warning where it cannot be taken over. */
function mergeManualSync(library: Library, { id, contents: theirs }: Manifest): string[] {
  const own = readContents(library.db, id)
  if (
    !theirs.manualSync ||
    JSON.stringify(theirs.manualSync.anchors) === JSON.stringify(own.manualSync?.anchors)
  )
    return []
  if (own.manualSync || !own.psg || own.psg.start?.timeOfDay !== theirs.psg?.start?.timeOfDay) {
    return ['The bundle’s sync was set by hand, and differs from this library’s, which was kept.']
  }
  writeContents(library.db, id, { manualSync: theirs.manualSync })
  return []
}

/** Adds what the library lacks, and changes nothing that it has. So order does not matter, nor a repeat. */
export async function mergeBundle(library: Library, path: string, job: Job): Promise<BundleMerged> {
  const { db } = library
  const scratch = library.makeScratchFolder()
  try {
    const manifest = await unpack(library, path, scratch, job).catch((error) => {
      throw blame(path, error)
    })
    const { id, contents, episodes } = manifest
    return library.write(() => {
      const isNew = !hasStudy(db, id)
      adoptStudy(library, scratch, manifest, contents, episodes)
      const { edits, missing } = carryOver(manifest, readEpisodes(db, id))
      insertEpisodes(db, id, missing)

      const { labClasses } = readSettings(library)
      const added = manifest.labClasses.filter(
        (theirs) => !labClasses.some((own) => own.id === theirs.id),
      )
      if (added.length > 0) writeSettings(library, { labClasses: [...labClasses, ...added] })
      return {
        study: id,
        isNew,
        edits: appendEdits(db, id, edits),
        warnings: mergeManualSync(library, manifest),
      }
    })
  } finally {
    rmSync(scratch, { recursive: true, force: true })
  }
}
