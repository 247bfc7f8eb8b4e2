import { createHash } from 'node:crypto'
import { existsSync, readFileSync } from 'node:fs'
import { z } from 'zod'
import { blaming } from '../files/file-errors'
import { writeWholeFile } from '../files/write-file'

const sealSchema = z.object({
  version: z.number().int(),
  sha256: z.unknown().optional(),
  content: z.unknown().optional(),
})

export function sha256Of(content: unknown): string {
  return createHash('sha256')
    .update(JSON.stringify(content ?? null))
    .digest('hex')
}

/** JSON with a version and a checksum. A failure leaves what was there. */
export function writeSealed(path: string, version: number, content: unknown): void {
  writeWholeFile(path, [JSON.stringify({ version, sha256: sha256Of(content), content })])
}

/** Versions are the caller's to tell apart, but for a newer one than `newest`. */
export function readSealed<T>(
  path: string,
  newest: number,
): { version: number; content: T } | 'missing' | 'damaged' | 'newer' {
  if (!existsSync(path)) return 'missing'
  const text = blaming(path, () => readFileSync(path, 'utf8'))
  try {
    const { version, sha256, content } = sealSchema.parse(JSON.parse(text))
    if (version > newest) return 'newer'
    return sha256 === sha256Of(content) ? { version, content: content as T } : 'damaged'
  } catch {
    return 'damaged'
  }
}
