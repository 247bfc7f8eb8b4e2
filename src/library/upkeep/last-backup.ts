// A note of the last full backup, so that the app can say how old it is.
import { mkdirSync } from 'node:fs'
import { join } from 'node:path'
import type { Backup } from '../../core/model/upkeep'
import { readSealed, writeSealed } from '../severity/sealed-file'
import { backupsFolder } from './database-backups'

const NOTE_VERSION = 1

function notePath(folder: string): string {
  return join(backupsFolder(folder), 'last-full-backup.json')
}

export function noteFullBackup(folder: string, backup: Backup): void {
  mkdirSync(backupsFolder(folder), { recursive: true })
  // The damage would name patients.
  writeSealed(notePath(folder), NOTE_VERSION, { ...backup, damage: [] })
}

export function lastFullBackup(folder: string): Backup | null {
  const note = readSealed<Backup>(notePath(folder), NOTE_VERSION)
  return typeof note === 'string' ? null : note.content
}
