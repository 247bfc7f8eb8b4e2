import { statfsSync } from 'node:fs'
import { formatBytes } from '../../core/storage/bytes'
import { FileError } from './file-errors'

/** Left free, so that labels can still be saved. */
const RESERVE_BYTES = 5e6

/** Some shares and virtual drives tell no size. */
function freeBytes(folder: string): number {
  try {
    const { blocks, bavail, bsize } = statfsSync(folder)
    return blocks > 0 ? bavail * bsize : Infinity
  } catch {
    return Infinity
  }
}

/** `what` starts a sentence. */
export function checkRoom(folder: string, bytes: number, what: string): void {
  const [needed, free] = [bytes + RESERVE_BYTES, freeBytes(folder)]
  if (needed <= free) return
  throw new FileError(
    folder,
    `its disk is too full. ${what} needs about ${formatBytes(needed)}, and ${formatBytes(free)} is free. Make room, then try again.`,
  )
}
