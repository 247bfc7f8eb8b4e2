import { statSync } from 'node:fs'
import { CancelledError } from '../../core/errors'
import { FileError } from './file-errors'

const CHANGED =
  'it changed while it was read, so nothing was imported. Wait until it is recorded or copied, then try again.'

const GONE =
  'it went away while it was read, so nothing was imported. Connect its drive, then try again.'

function stampOf(path: string): string | null {
  try {
    const { size, mtimeMs } = statSync(path)
    return `${size} ${mtimeMs}`
  } catch {
    return null
  }
}

/** `work` calls `check` before it keeps anything. If it fails, a file's change is given as the cause. */
export async function whileUnchanged<T>(
  paths: readonly string[],
  work: (check: () => void) => Promise<T>,
): Promise<T> {
  const stamps = paths.map(stampOf)
  const check = (): void => {
    for (const [i, path] of paths.entries()) {
      const now = stampOf(path)
      if (now !== stamps[i]) throw new FileError(path, now === null ? GONE : CHANGED)
    }
  }
  try {
    return await work(check)
  } catch (error) {
    if (!(error instanceof CancelledError)) check()
    throw error
  }
}
