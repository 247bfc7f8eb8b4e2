export const AGREEMENTS = ['any', 'agreed', 'adjudicated'] as const
export type SetAgreement = (typeof AGREEMENTS)[number]

/** Heard by a rater on its own, accepted among many, or proposed and never accepted. */
export const CHOSEN_ORIGINS = ['heard', 'bulk', 'proposal'] as const
export type ChosenOrigin = (typeof CHOSEN_ORIGINS)[number]

/** A class that is cut down is drawn as evenly as can be from its patients. */
export interface Balance {
  /** Cuts every class down to the smallest. */
  evenClasses: boolean
  maxPerClass: number | null
  /** Of one class. */
  maxPerPatient: number | null
  seed: number
}

/** Which episodes a set takes. An empty list of patients, studies, classes or raters means all. */
export interface SetQuery {
  patients: string[]
  studies: string[]
  classes: string[]
  /** Only their own labels count, whatever others say. */
  raters: string[]
  agreement: SetAgreement
  origins: ChosenOrigin[]
  withoutUnsure: boolean
  blindOnly: boolean
  /** The least loudness over the room's noise, in whole dB. */
  minSnrDb: number | null
  balance: Balance
}

export const DEFAULT_QUERY: SetQuery = {
  patients: [],
  studies: [],
  classes: [],
  raters: [],
  agreement: 'any',
  origins: ['heard', 'bulk'],
  withoutUnsure: false,
  blindOnly: false,
  minSnrDb: null,
  balance: { evenClasses: false, maxPerClass: null, maxPerPatient: null, seed: 1 },
}

/** `cells[patient][class]`. Neither list names one that has no episode. */
export interface Counts {
  patients: string[]
  classes: string[]
  cells: number[][]
  byPatient: number[]
  byClass: number[]
  total: number
}

export interface SetCount {
  /** What the query finds. */
  found: Counts
  /** What is left after balancing, and would be frozen. It has the same rows and columns. */
  kept: Counts
}

/** What a query can name in a library. */
export interface SetChoices {
  patients: string[]
  studies: { id: string; patient: string }[]
  classes: string[]
  raters: string[]
}
