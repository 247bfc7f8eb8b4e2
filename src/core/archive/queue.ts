import type { NightChoices } from '../model/import'
import { counted } from '../words'

export const MAX_AT_ONCE = 64

export interface NightToImport {
  paths: string[]
  choices: NightChoices
}

/** Which nights are one patient's. Without a rule, each night is another patient. */
export type PatientRule = { by: 'folder' } | { by: 'list'; path: string }

export interface QueuedNight extends NightToImport {
  /** The same for as long as its files and choices are. */
  key: string
  /** `labels` is a bundle without the sound, which needs its night to be there first. */
  kind: 'night' | 'bundle' | 'labels'
}

export interface FailedNight extends QueuedNight {
  why: string
}

export interface NightImported {
  study: string
  isNew: boolean
  warnings: string[]
}

export type NightOutcome = Omit<NightImported, 'warnings'> | { why: string }

export interface QueueCounts {
  imported: number
  alreadyHad: number
  failed: number
  waiting: number
}

/** A queue may hold thousands of nights, so its lists come only as far as anyone needs them. */
export interface QueueView extends QueueCounts {
  next: QueuedNight[]
  failures: FailedNight[]
  /** By the user. Otherwise the app goes on by itself when it starts. */
  isStopped: boolean
}

/** In one form, however the choices were given, so that the same job is known again. */
export function settledOf(choices: NightChoices): [string, unknown][] {
  return Object.entries(choices)
    .filter(([, value]) => value !== undefined && JSON.stringify(value) !== '{}')
    .sort(([a], [b]) => a.localeCompare(b, 'en'))
}

export function totalOf({ imported, alreadyHad, failed, waiting }: QueueCounts): number {
  return imported + alreadyHad + failed + waiting
}

export function describeQueue(counts: QueueCounts): string {
  const { imported, alreadyHad, failed, waiting } = counts
  const further = [
    [alreadyHad, 'already in the library'],
    [failed, 'failed'],
    [waiting, 'to go'],
  ] as const
  return `${[
    `Imported ${imported.toLocaleString('en')} of ${counted(totalOf(counts), 'night')}`,
    ...further.flatMap(([count, what]) =>
      count > 0 ? `${count.toLocaleString('en')} ${what}` : [],
    ),
  ].join(', ')}.`
}

/** Its first file, with two folders: recorders give every night's files the same names. */
export function nameOfNight({ paths }: Pick<NightToImport, 'paths'>): string {
  return /(?:[^\\/]+[\\/]){0,2}[^\\/]*$/.exec(paths[0])?.[0] ?? paths[0]
}

/** For a table that shows the night beside it: without the night's folder in front of each file. */
export function shortWhy({ paths: [first], why }: FailedNight): string {
  const folder = first.replace(/[^\\/]*$/, '')
  return folder.length > 1 ? why.replaceAll(folder, '') : why
}
