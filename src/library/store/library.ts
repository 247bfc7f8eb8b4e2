import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { blaming } from '../files/file-errors'
import { openDatabase, type Database } from './database'

const DATABASE_FILE = 'library.sqlite'

export function libraryExists(folder: string): boolean {
  return existsSync(join(folder, DATABASE_FILE))
}

function isRunning(processId: number): boolean {
  try {
    return process.kill(processId, 0)
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM'
  }
}

/** A library's folder, with its database open. Creates both where they are missing. */
export class Library {
  readonly folder: string
  readonly db: Database

  constructor(folder: string) {
    this.folder = resolve(folder)
    blaming(folder, () => mkdirSync(this.folder, { recursive: true }))
    this.db = openDatabase(join(this.folder, DATABASE_FILE))
    this.clearAbandonedScratch()
  }

  studyFolder(studyId: string): string {
    return join(this.folder, 'studies', studyId)
  }

  /** For work in progress. It is on the library's drive, so finished work moves in with one rename. */
  makeScratchFolder(): string {
    const root = join(this.folder, 'scratch')
    mkdirSync(root, { recursive: true })
    return mkdtempSync(join(root, `${process.pid}-`))
  }

  /** Takes the write lock at once, so that what `work` reads still holds when it writes. */
  write<T>(work: () => T): T {
    return blaming(this.db.name, () => this.db.transaction(work).immediate())
  }

  /** `work` sees one state of the library, whoever writes meanwhile. */
  read<T>(work: () => T): T {
    return blaming(this.db.name, () => this.db.transaction(work)())
  }

  close(): void {
    this.db.close()
  }

  /** Removes what a process that died left behind. */
  private clearAbandonedScratch(): void {
    const root = join(this.folder, 'scratch')
    for (const name of existsSync(root) ? readdirSync(root) : []) {
      if (!isRunning(parseInt(name))) rmSync(join(root, name), { recursive: true, force: true })
    }
  }
}
