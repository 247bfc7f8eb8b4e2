import { createHash } from 'node:crypto'
import { createReadStream, statSync } from 'node:fs'
import { join } from 'node:path'
import { pipeline } from 'node:stream/promises'
import { pack, type Pack } from 'tar-stream'
import { replaceFile } from '../files/write-file'
import { checkpoint, type Job } from '../job'
import { readEdits } from '../store/edit-rows'
import type { Library } from '../store/library'
import { readSettings } from '../store/settings'
import { readContents, readEpisodes, readStudy } from '../store/study-rows'
import { BUNDLE_VERSION, MANIFEST_NAME, fileNamesOf, type Manifest } from './manifest'

const BLOCK_BYTES = 1 << 20

async function checksumOf(path: string, job: Job): Promise<string> {
  const hash = createHash('sha256')
  for await (const block of createReadStream(path, { highWaterMark: BLOCK_BYTES })) {
    hash.update(block as Buffer)
    await checkpoint(job)
  }
  return hash.digest('hex')
}

async function fill(archive: Pack, manifest: Manifest, folder: string): Promise<void> {
  archive.entry({ name: MANIFEST_NAME }, JSON.stringify(manifest))
  for (const name of Object.keys(manifest.checksums)) {
    const path = join(folder, name)
    await pipeline(
      createReadStream(path, { highWaterMark: BLOCK_BYTES }),
      archive.entry({ name, size: statSync(path).size }),
    )
  }
  archive.finalize()
}

/** Writes all of a night's work. With its sound and channels, it opens in a library that lacks the night. */
export async function exportBundle(
  library: Library,
  id: string,
  path: string,
  withSound: boolean,
  job: Job,
): Promise<void> {
  const { db } = library
  const folder = library.studyFolder(id)
  const manifest: Manifest = library.read(() => ({
    version: BUNDLE_VERSION,
    id,
    patient: readStudy(db, id).patient,
    hasSound: withSound,
    contents: readContents(db, id),
    episodes: readEpisodes(db, id),
    edits: readEdits(db, id),
    labClasses: readSettings(library).labClasses,
    checksums: {},
  }))
  const names = withSound ? fileNamesOf(manifest.contents) : []
  job.report('Checking the night’s files', 0)
  for (const name of names) manifest.checksums[name] = await checksumOf(join(folder, name), job)

  const totalBytes = names.reduce((total, name) => total + statSync(join(folder, name)).size, 0)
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
