// Checks, backups and restores, as both faces tell of them.
import { formatBytes } from '../storage/bytes'
import { counted } from '../words'

export const DAMAGED_DATABASE =
  'the library’s database is damaged, and was left as it is. Go back to its last good backup, in the app or with "stertor recover".'

export interface Damage {
  /** A file or a model. */
  path: string
  /** The night or the set that it belongs to. */
  of: string | null
  /** With what to do. */
  why: string
}

export interface Checked {
  studies: number
  sets: number
  models: number
  files: number
  bytes: number
  damage: Damage[]
  warnings: string[]
}

/** A full backup. */
export interface Backup {
  folder: string
  madeMs: number
  studies: number
  bytes: number
  /** What was damaged in the library, and so is in the backup. */
  damage: Damage[]
}

export interface Restored {
  folder: string
  backup: Backup
  /** The folder that keeps what was there before. */
  setAside: string | null
}

/** A copy of the database alone, in the library's `backups` folder. */
export interface DatabaseBackup {
  name: string
  madeMs: number
  bytes: number
  occasion: 'automatic' | 'migration'
}

export interface Recovery {
  /** Null where none is good. */
  backup: DatabaseBackup | null
  /** Newer than the backup, and still read from the damaged database. */
  rescued: { studies: number; edits: number }
  /** The patients of the nights whose later labels could not be read. */
  unreadable: string[]
  /** Nights that neither database knows. Their folders are kept. */
  unknownStudies: string[]
}

export interface Recovered extends Recovery {
  setAside: string
}

export interface Pulse {
  /** Changes when another process writes. */
  version: number
  /** Of the study that was asked about. */
  edits: number
  isBackupDue: boolean
}

/** Of a real moment, and so in the workstation's own zone. */
export function formatMoment(utcMs: number): string {
  return new Date(utcMs).toLocaleString('en-GB', { dateStyle: 'long', timeStyle: 'short' })
}

export function describeDamage({ path, of, why }: Damage): string {
  return `${path}${of === null ? '' : ` (${of})`}: ${why}`
}

export function describeCheck({ studies, sets, models, files, bytes, damage }: Checked): string {
  const found = damage.length === 0 ? 'No damage' : `Damage in ${counted(damage.length, 'place')}`
  if (damage.some(({ why }) => why === DAMAGED_DATABASE))
    return `${found}. The files were not read.`
  return `${found}. Checked the database, ${counted(studies, 'night')}, ${counted(sets, 'set')} and ${counted(models, 'model')}: ${counted(files, 'file')}, ${formatBytes(bytes)}.`
}

export function describeBackup({ studies, bytes }: Backup): string {
  return `${counted(studies, 'night')}, ${formatBytes(bytes)}`
}

/** What comes back, and what does not. */
export function recoveryLines({ backup, rescued, unreadable, unknownStudies }: Recovery): string[] {
  const named = [...new Set(unreadable)]
  const patients = named.slice(0, 10).join(', ') + (named.length > 10 ? ' and others' : '')
  return [
    backup
      ? `The last good backup is of ${formatMoment(backup.madeMs)}.`
      : 'There is no good backup.',
    rescued.studies + rescued.edits > 0 &&
      `Rescued from the damaged database: ${counted(rescued.studies, 'newer night')} and ${counted(rescued.edits, 'newer edit')}.`,
    unreadable.length > 0
      ? `Lost: any newer labels on ${counted(unreadable.length, 'night')} (${patients}).`
      : 'No label is lost on the nights that come back.',
    unknownStudies.length > 0 &&
      `Lost: ${counted(unknownStudies.length, 'newer night')}, with any labels. The sound is set aside; import the files again.`,
    backup
      ? 'Sets, models and settings go back to the backup’s.'
      : 'Lost: all sets, models and settings.',
  ].filter((line) => line !== false)
}
