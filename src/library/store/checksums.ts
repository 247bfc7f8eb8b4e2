// Beside each of a night's sample files lies its SHA-256, in the form that `sha256sum -c` reads.
import { createHash } from 'node:crypto'
import { existsSync, readFileSync, readdirSync, statSync } from 'node:fs'
import { basename, join } from 'node:path'
import { blaming } from '../files/file-errors'
import { blocksOf } from '../files/file-source'
import { isSampleFile, takeWrittenChecksum, writeWholeFile } from '../files/write-file'
import { checkpoint, type Job } from '../job'

export const MISSING = 'it is missing'
export const CHANGED = 'it has changed since it was stored'

export function checksumPath(path: string): string {
  return `${path}.sha256`
}

function checksumByReading(path: string): string {
  const hash = createHash('sha256')
  for (const block of blocksOf(path)) hash.update(block)
  return hash.digest('hex')
}

export function writeChecksums(folder: string): void {
  for (const path of readdirSync(folder).map((name) => join(folder, name))) {
    if (!isSampleFile(path)) continue
    const checksum = takeWrittenChecksum(path) ?? checksumByReading(path)
    writeWholeFile(checksumPath(path), [`${checksum}  ${basename(path)}\n`])
  }
}

/** Null for a file that was stored before there were checksums. */
function readChecksum(path: string): string | null {
  const kept = checksumPath(path)
  return existsSync(kept) ? blaming(kept, () => readFileSync(kept, 'latin1')).slice(0, 64) : null
}

/** Gives the file's SHA-256, and each block to `onBlock` on the way. */
export async function readThrough(
  path: string,
  job: Job,
  onBlock?: (block: Uint8Array) => void,
): Promise<string> {
  const hash = createHash('sha256')
  for (const block of blocksOf(path)) {
    hash.update(block)
    onBlock?.(block)
    await checkpoint(job)
  }
  return hash.digest('hex')
}

/** What is wrong with a sample file whose SHA-256 is `found`. One without a checksum goes by its length. */
export function flawBy(path: string, found: string, leastBytes: number): string | null {
  const expected = readChecksum(path)
  if (found === expected) return null
  if (blaming(path, () => statSync(path)).size < leastBytes) return 'it is cut short'
  return expected === null ? null : CHANGED
}

export async function isDamaged(path: string, leastBytes: number, job: Job): Promise<boolean> {
  return !existsSync(path) || flawBy(path, await readThrough(path, job), leastBytes) !== null
}
