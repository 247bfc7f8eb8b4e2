import { existsSync, mkdirSync, mkdtempSync, rmSync, statSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { DAMAGED_DATABASE } from '../../core/model/upkeep'
import { FileError, blaming, ifPossible } from '../files/file-errors'
import { namesIn } from '../files/file-source'
import { makePrivateFolder, syncFolder } from '../files/write-file'
import { checkVersion, openDatabase, type Database } from './database'
import { CHANGING, clearLeftovers, settleFolder } from './leftovers'
import { Lock } from './locks'
import { checkLocal } from './network-share'

export const DATABASE_FILE = 'library.sqlite'

/** What marks a folder as a full backup, and as one that is not yet whole. */
export const BACKUP_MANIFEST = 'stertor-backup.json'
export const BACKUP_UNFINISHED = 'stertor-backup.unfinished'

/** Keeps whatever a backup has taken the place of. */
export const SET_ASIDE = 'set-aside'

export function isBackup(folder: string): boolean {
  return [BACKUP_MANIFEST, BACKUP_UNFINISHED].some((name) => existsSync(join(folder, name)))
}

function holdsWork(folder: string): boolean {
  return (
    namesIn(join(folder, 'studies')).some((name) => /^[0-9a-f]{12}$/.test(name)) ||
    namesIn(join(folder, 'backups')).some((name) => /-\d+Z?\.sqlite$/.test(name))
  )
}

/** Also one that has lost its database. */
export function libraryExists(folder: string): boolean {
  return existsSync(join(folder, DATABASE_FILE)) || holdsWork(folder)
}

export function libraryGone(folder: string): FileError {
  return new FileError(
    folder,
    'the library is no longer there. Connect its drive again, or put its folder back.',
  )
}

/** SQLite would take a missing or an empty file for a new database. */
function checkNotEmptied(folder: string): void {
  const path = join(folder, DATABASE_FILE)
  const size = blaming(path, () => statSync(path, { throwIfNoEntry: false })?.size ?? 0)
  if (size === 0 && holdsWork(folder)) throw new FileError(path, DAMAGED_DATABASE)
}

function identityOf(path: string): string | null {
  try {
    const { dev, ino } = statSync(path, { bigint: true })
    return `${dev} ${ino}`
  } catch {
    return null
  }
}

/** A library's folder, with its database open. Creates both where they are missing. */
export class Library {
  readonly folder: string
  readonly db: Database
  private readonly lock: Lock
  private readonly identity: string | null
  private readonly changing = new Set<string>()

  constructor(folder: string) {
    this.folder = resolve(folder)
    checkLocal(this.folder)
    if (isBackup(this.folder))
      throw new FileError(folder, 'it is a backup. Restore it, and work in the restored library.')
    makePrivateFolder(folder)
    this.lock = new Lock(this.folder)
    try {
      checkNotEmptied(this.folder)
      this.db = openDatabase(join(this.folder, DATABASE_FILE))
    } catch (error) {
      this.lock.release()
      throw error
    }
    this.identity = identityOf(this.db.name)
    ifPossible(() => clearLeftovers(this, this.lock.user))
  }

  /** An open file goes on taking writes after it is deleted, or its drive is taken away. */
  get isInPlace(): boolean {
    return identityOf(this.db.name) === this.identity
  }

  studyFolder(studyId: string): string {
    return join(this.folder, 'studies', studyId)
  }

  /** For work in progress. It is on the library's drive, so finished work moves in with one rename. */
  makeScratchFolder(): string {
    return mkdtempSync(join(this.scratchRoot(), `${this.lock.user}-`))
  }

  /**
   * Inside a write that adds or removes a study, or its channels. However the write ends, by a kill
   * too, the study's folder is then made to fit its rows. No other folder is ever removed unasked.
   */
  changingFolder(studyId: string): void {
    const root = this.scratchRoot()
    mkdirSync(this.noteOn(studyId), { recursive: true })
    this.changing.add(studyId)
    syncFolder(root)
  }

  /** Takes the write lock at once, so that what `work` reads still holds when it writes. */
  write<T>(work: () => T): T {
    try {
      return this.withWriteLock(work)
    } finally {
      if (!this.db.inTransaction) ifPossible(() => this.settleFolders())
    }
  }

  /** `work` sees one state of the library, whoever writes meanwhile. */
  read<T>(work: () => T): T {
    return blaming(this.db.name, () => this.db.transaction(work)())
  }

  close(): void {
    this.db.close()
    this.lock.release()
  }

  private withWriteLock<T>(work: () => T): T {
    const checked = this.db.transaction(() => {
      // A newer Stertor may have migrated it since it was opened.
      checkVersion(this.db)
      const result = work()
      this.checkInPlace()
      return result
    })
    return blaming(this.db.name, () => checked.immediate())
  }

  private checkInPlace(): void {
    if (!this.isInPlace) throw libraryGone(this.folder)
  }

  private scratchRoot(): string {
    this.checkInPlace()
    const root = join(this.folder, 'scratch')
    mkdirSync(root, { recursive: true })
    return root
  }

  private noteOn(studyId: string): string {
    return join(this.folder, 'scratch', this.lock.user + CHANGING + studyId)
  }

  private settleFolders(): void {
    for (const id of this.changing) {
      this.checkInPlace()
      this.withWriteLock(() => settleFolder(this, id))
      rmSync(this.noteOn(id), { recursive: true, force: true })
      this.changing.delete(id)
    }
  }
}
