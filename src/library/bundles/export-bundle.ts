import { createHash } from 'node:crypto'
import { createReadStream, statSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { pipeline } from 'node:stream/promises'
import { pack, type Pack } from 'tar-stream'
import { checkRoom } from '../files/room'
import { replaceFile } from '../files/write-file'
import { checkpoint, type Job } from '../job'
import { readEdits } from '../store/edit-rows'
import type { Library } from '../store/library'
import { readSettings } from '../store/settings'
import { readContents, readEpisodes, readStudy } from '../store/study-rows'
import { withoutFileNames } from './anonymise'
import { BUNDLE_VERSION, CHECKSUM_NAME, MANIFEST_NAME } from './manifest'
import { checksumOfManifest, fileNamesOf, type Manifest } from './manifest'

const BLOCK_BYTES = 1 << 20

/** For every entry, so that the same content gives the same bytes. */
const mtime = new Date(0)

async function checksumOf(path: string, job: Job): Promise<string> {
  const hash = createHash('sha256')
  for await (const block of createReadStream(path, { highWaterMark: BLOCK_BYTES })) {
    hash.update(block as Buffer)
    await checkpoint(job)
  }
  return hash.digest('hex')
}

async function fill(archive: Pack, manifest: Manifest, folder: string): Promise<void> {
  const text = JSON.stringify(manifest)
  archive.entry({ name: MANIFEST_NAME, mtime }, text)
  archive.entry({ name: CHECKSUM_NAME, mtime }, checksumOfManifest(text))
  for (const name of Object.keys(manifest.checksums)) {
    const path = join(folder, name)
    await pipeline(
      createReadStream(path, { highWaterMark: BLOCK_BYTES }),
      archive.entry({ name, mtime, size: statSync(path).size }),
    )
  }
  archive.finalize()
}

function manifestOf(library: Library, id: string, withSound: boolean): Manifest {
  const { db } = library
  const contents = readContents(db, id)
  const { psg, manualSync } = contents
  return {
    version: BUNDLE_VERSION,
    id,
    night: withSound
      ? { patient: readStudy(db, id).patient, contents: withoutFileNames(contents) }
      : null,
    psg: psg && { timeOfDay: psg.start?.timeOfDay ?? null, manualSync },
    episodes: readEpisodes(db, id),
    edits: readEdits(db, id),
    labClasses: readSettings(library).labClasses,
    checksums: {},
  }
}

/** Writes all of a night's work. With its sound and channels, it opens in a library that lacks the night. */
export async function exportBundle(
  library: Library,
  id: string,
  path: string,
  withSound: boolean,
  job: Job,
  packedFrom?: string,
): Promise<void> {
  const folder = library.studyFolder(id)
  const manifest = { ...library.read(() => manifestOf(library, id, withSound)), packedFrom }
  const names = manifest.night ? fileNamesOf(manifest.night.contents) : []
  job.report('Checking the night’s files', 0)
  for (const name of names) manifest.checksums[name] = await checksumOf(join(folder, name), job)

  const totalBytes = names.reduce((total, name) => total + statSync(join(folder, name)).size, 0)
  checkRoom(dirname(path), totalBytes, 'This bundle')
  const file = replaceFile(path)
  try {
    const archive = pack()
    fill(archive, manifest, folder).catch((error: Error) => archive.destroy(error))
    let written = 0
    for await (const block of archive as AsyncIterable<Buffer>) {
      file.write(block)
      job.report(
        'Writing the bundle',
        0.4 + 0.6 * Math.min(1, (written += block.length) / totalBytes),
      )
      await checkpoint(job)
    }
    file.finish()
  } finally {
    file.close()
  }
}
