// Takes the place of a library's database. Nothing is deleted: what gives way is set aside.
import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { blaming } from '../files/file-errors'
import { makePrivateFolder, syncFolder } from '../files/write-file'
import { DATABASE_FILE, SET_ASIDE } from '../store/library'
import { Lock } from '../store/locks'
import { checkLocal } from '../store/network-share'
import { timeInName } from './database-backups'

/** The database goes first: without its log it would open, and lack the latest labels. */
export const DATABASE_FILES = ['', '-wal', '-shm', '-journal'].map((end) => DATABASE_FILE + end)

/** Gives `work` a scratch folder in a library that it does not open. */
export async function withStage<T>(
  folder: string,
  how: 'shared' | 'alone',
  work: (stage: string) => Promise<T>,
): Promise<T> {
  checkLocal(folder)
  makePrivateFolder(folder)
  const lock = new Lock(folder, how)
  const stage = join(folder, 'scratch', `${lock.user}-stage`)
  try {
    blaming(stage, () => mkdirSync(stage, { recursive: true }))
    return await work(stage)
  } finally {
    rmSync(stage, { recursive: true, force: true })
    lock.release()
  }
}

export function newAsideFolder(folder: string): string {
  const first = join(folder, SET_ASIDE, timeInName(Date.now()))
  let aside = first
  for (let number = 2; existsSync(aside); number++) aside = `${first}-${number}`
  return aside
}

/** In their order, and passing over those that are not there. */
export function moveAll(names: readonly string[], from: string, to: string): void {
  for (const name of names.filter((name) => existsSync(join(from, name)))) {
    const target = join(to, name)
    blaming(target, () => {
      mkdirSync(dirname(target), { recursive: true })
      renameSync(join(from, name), target)
    })
    syncFolder(dirname(target))
  }
}
