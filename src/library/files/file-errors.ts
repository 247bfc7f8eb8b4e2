import { CancelledError, FormatError, UserError } from '../../core/errors'
import { DAMAGED_DATABASE } from '../../core/model/upkeep'

const DRIVE_GONE = 'its drive is not connected. Connect it, then try again.'

const SYSTEM_CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder. Check the name, and that its drive is connected.',
  ENOTDIR: 'a part of this path is a file, not a folder. Check the name.',
  EEXIST: 'a file is in the way of this folder. Choose another name.',
  EISDIR: 'it is a folder, and a file is needed here.',
  EACCES: 'you have no permission for it. Ask its owner, or choose another place.',
  EPERM: 'you have no permission for it. Ask its owner, or choose another place.',
  EROFS: 'its drive is read-only. Choose another place.',
  ENOSPC: 'the disk is full. Make room, then try again.',
  EDQUOT: 'your disk quota is used up. Make room, then try again.',
  EIO: 'its drive failed. Check the connection, then try again.',
  EFBIG:
    'it has grown larger than this drive or account allows a file to be. Choose another place.',
  ENODEV: DRIVE_GONE,
  ENXIO: DRIVE_GONE,
  ENOTCONN: DRIVE_GONE,
  EHOSTDOWN: DRIVE_GONE,
  ESTALE: DRIVE_GONE,
  EBUSY: 'another program is using it. Close that, then try again.',
  ELOOP: 'it is a link that leads back to itself.',
  ENAMETOOLONG: 'the name is too long.',
  SQLITE_FULL: 'the disk is full. Make room, then try again.',
  SQLITE_BUSY: 'another program is writing to it. Try again in a moment.',
  SQLITE_READONLY: 'it is read-only. Check its permissions and its drive, then try again.',
  SQLITE_CANTOPEN: 'it cannot be opened. Check its permissions, and that its drive is connected.',
  SQLITE_IOERR: 'its drive failed or is full. Check it, then try again.',
  SQLITE_NOTADB: DAMAGED_DATABASE,
  SQLITE_CORRUPT: DAMAGED_DATABASE,
}

/** A fault in one file, with the cause kept apart for lists that show the name themselves. */
export class FileError extends UserError {
  constructor(
    readonly path: string,
    readonly why: string,
    options?: ErrorOptions,
  ) {
    super(`${path}: ${why}`, options)
  }
}

/** SQLite's extended codes, such as SQLITE_IOERR_WRITE, go by their family's. */
export function codeOf(error: unknown): string {
  const code = error instanceof Error ? (error as NodeJS.ErrnoException).code : undefined
  return String(code).split('_').slice(0, 2).join('_')
}

/** Puts a file's name to a parser's or the system's fault. Any other error comes back as it is. */
export function blame(path: string, error: unknown): unknown {
  if (error instanceof FormatError) return new FileError(path, error.message, { cause: error })
  const cause = SYSTEM_CAUSES[codeOf(error)]
  return cause ? new FileError(path, cause, { cause: error }) : error
}

export function blaming<T>(path: string, work: () => T): T {
  try {
    return work()
  } catch (error) {
    throw blame(path, error)
  }
}

/** The one message that a user gets for a failure. Null for a fault in Stertor itself. */
export function messageFor(error: unknown): string | null {
  const blamed = blame((error as NodeJS.ErrnoException | null)?.path ?? 'The library', error)
  return blamed instanceof UserError || blamed instanceof CancelledError ? blamed.message : null
}

/** For clearing up and the like, where a drive's fault must not fail what has been done. */
export function ifPossible(work: () => void): void {
  try {
    work()
  } catch (error) {
    if (messageFor(error) === null) throw error
  }
}
