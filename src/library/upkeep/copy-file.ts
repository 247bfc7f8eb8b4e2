import { mkdirSync, rmSync, statSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { FileError, blaming, codeOf } from '../files/file-errors'
import { FileWriter, syncFolder } from '../files/write-file'
import type { Job } from '../job'
import { readThrough } from '../store/checksums'
import type { BackupFile } from './backup-manifest'

/** Null where the source is not there, or its drive cannot read it. */
export async function copyFile(
  name: string,
  from: string,
  to: string,
  job: Job,
  onBlock: (block: Uint8Array) => void,
): Promise<BackupFile | null> {
  const [source, target] = [join(from, name), join(to, name)]
  if (!blaming(source, () => statSync(source, { throwIfNoEntry: false }))?.isFile()) return null
  blaming(target, () => mkdirSync(dirname(target), { recursive: true }))
  const writer = new FileWriter(target, target, null)
  let bytes = 0
  try {
    const sha256 = await readThrough(source, job, (block) => {
      writer.write(block)
      bytes += block.length
      onBlock(block)
    })
    writer.finish()
    return { name, bytes, sha256 }
  } catch (error) {
    const isOfSource = error instanceof FileError && error.path === source
    if (!isOfSource || !['ENOENT', 'EIO'].includes(codeOf(error.cause))) throw error
    writer.close()
    rmSync(target)
    return null
  } finally {
    writer.close()
  }
}

export function syncFoldersOf(folder: string, files: readonly BackupFile[]): void {
  const places = files.flatMap(({ name }) => [dirname(name), dirname(dirname(name))])
  for (const place of new Set(places)) syncFolder(join(folder, place))
}
