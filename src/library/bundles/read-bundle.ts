import { createHash } from 'node:crypto'
import { createReadStream } from 'node:fs'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { extract, type Extract } from 'tar-stream'
import { CancelledError, FormatError, UserError } from '../../core/errors'
import { LASTS_TOO_LONG, MAX_MANIFEST_BYTES, MAX_NIGHT_SECONDS } from '../../core/limits'
import { checkLimit } from '../../core/limits'
import { blame } from '../files/file-errors'
import { fileSource } from '../files/file-source'
import { FileWriter } from '../files/write-file'
import { checkpoint, type Job } from '../job'
import { CHECKSUM_NAME, MANIFEST_NAME, damagedBundle, fileNamesOf } from './manifest'
import { parseManifest, type Manifest } from './manifest'

type Entry = Extract extends AsyncIterable<infer Item> ? Item : never

/** A tar archive begins with its first entry's name. */
export function isBundle(path: string): boolean {
  return Buffer.from(fileSource(path).read(0, MANIFEST_NAME.length)).toString() === MANIFEST_NAME
}

/** Only a plain file under the name that is due: no link, and no name of the archive's choosing. */
async function nextEntry(entries: AsyncIterator<Entry, void>, name: string): Promise<Entry> {
  const { value: entry } = await entries.next()
  if (entry?.header.name !== name || entry.header.type !== 'file') throw damagedBundle()
  return entry
}

async function nextText(entries: AsyncIterator<Entry, void>, name: string): Promise<string> {
  const entry = await nextEntry(entries, name)
  const advice = 'Copy or export the bundle again.'
  checkLimit(entry.header.size ?? 0, MAX_MANIFEST_BYTES, 'MB of episodes and labels', advice)
  return text(entry)
}

/** Gives the file's checksum. */
async function unpackFile(
  blocks: AsyncIterable<Buffer>,
  path: string | null,
  onBlock: (bytes: number) => Promise<void>,
): Promise<string> {
  const hash = createHash('sha256')
  const writer = path === null ? null : new FileWriter(path)
  try {
    for await (const block of blocks) {
      writer?.write(block)
      hash.update(block)
      await onBlock(block.length)
    }
    writer?.finish()
  } finally {
    writer?.close()
  }
  return hash.digest('hex')
}

async function unpack(
  path: string,
  folderFor: (manifest: Manifest) => string | null,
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
  const entries = archive[Symbol.asyncIterator]() as AsyncIterator<Entry, void>
  let read = 0
  try {
    const manifest = parseManifest(
      await nextText(entries, MANIFEST_NAME),
      await nextText(entries, CHECKSUM_NAME),
    )
    if ((manifest.night?.contents.sound.duration ?? 0) > MAX_NIGHT_SECONDS)
      throw new FormatError(`its sound ${LASTS_TOO_LONG}`)
    const folder = folderFor(manifest)
    for (const name of manifest.night ? fileNamesOf(manifest.night.contents) : []) {
      const checksum = await unpackFile(
        (await nextEntry(entries, name)) as AsyncIterable<Buffer>,
        folder && join(folder, name),
        (bytes) => {
          job.report('Reading the bundle', (read += bytes) / size)
          return checkpoint(job)
        },
      )
      if (checksum !== manifest.checksums[name]) throw damagedBundle()
    }
    if (!(await entries.next()).done) throw damagedBundle()
    return manifest
  } catch (error) {
    // tar-stream's own errors have no class and no code.
    const isKnown =
      error instanceof UserError || error instanceof CancelledError || 'errno' in Object(error)
    throw isKnown ? error : damagedBundle()
  } finally {
    stream.destroy()
  }
}

/** Checks the whole bundle, and unpacks its files if `folderFor` gives them a place. */
export function readBundle(
  path: string,
  folderFor: (manifest: Manifest) => string | null,
  job: Job,
): Promise<Manifest> {
  return unpack(path, folderFor, job).catch((error) => {
    throw blame(path, error)
  })
}
