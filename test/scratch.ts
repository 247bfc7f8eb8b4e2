import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll } from 'vitest'

/** Call at the top of a test file. Gives a maker of fresh folders, which are removed at its end. */
export function scratchFolders() {
  const root = mkdtempSync(join(tmpdir(), 'stertor-test-'))
  afterAll(() => rmSync(root, { recursive: true, force: true }))
  return () => mkdtempSync(join(root, 'case-'))
}
