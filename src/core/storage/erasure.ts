import { setTitle } from '../sets/set'
import type { Dependants } from '../sets/trained'

/** All that draws on a patient, apart from their own nights. */
export interface Holders extends Dependants {
  /** It was trained on one of their nights, or names one that it left out. */
  severityModel: boolean
  /** Their paths within the library's folder. */
  backups: string[]
  /** Those that are damaged or unfinished. They may hold the patient. */
  unreadableBackups: string[]
}

export interface PatientTraces {
  patient: string
  studies: string[]
  /** Episodes that have a label. */
  labelled: number
  holders: Holders
  /** Under which some of the holders have these nights. Once the nights are gone, only they lead there. */
  earlierPseudonyms: string[]
}

export interface ErasureOptions {
  /** Also removes the sets and the models that draw on the patient, whoever else is in them. */
  withSets: boolean
  /** Also deletes the backups that hold the patient, or may. */
  withBackups: boolean
}

export interface Erased extends PatientTraces {
  /** `holders` are those that are left. */
  removed: Holders
}

export function trainedLines({ sets, models, severityModel }: Holders): string[] {
  return [
    ...sets.map((set) => `The set “${setTitle(set)}”`),
    ...models.map(({ name }) => `The model “${name}”`),
    ...(severityModel ? ['The severity model'] : []),
  ]
}

export function backupLines({ backups, unreadableBackups }: Holders): string[] {
  return [
    ...backups.map((name) =>
      name.startsWith('backups/') ? name : `${name}: the whole library as it was before a restore`,
    ),
    ...unreadableBackups.map((name) => `Perhaps ${name}, which could not be looked into`),
  ]
}

/** One line for each, for a person. */
export function holderLines(holders: Holders): string[] {
  return [...trainedLines(holders), ...backupLines(holders)]
}

export function earlierPseudonymsLines({ earlierPseudonyms }: PatientTraces): string[] {
  const names = earlierPseudonyms.map((name) => `“${name}”`).join(', ')
  return names
    ? [`Some have these nights as those of ${names}. Later, only that leads to them.`]
    : []
}

export const BEYOND_THE_LIBRARY =
  'Stertor cannot reach your source files, exports, bundles, reports or full backups.'
