import type { LabelOrigin } from '../labels/edit'
import type { SampleRange } from '../model/audio'
import type { Counts, SetQuery } from './query'

/** How a member came by its class. */
export const BASES = ['adjudicated', 'heard', 'bulk', 'proposal', 'imported'] as const
export type Basis = (typeof BASES)[number]

/** Where a member lay when it was frozen. The night may since have changed, or gone. */
export interface MemberPlace extends SampleRange {
  study: string
  episodeId: string
}

/** A label that gives a member's class, and its entry in the night's audit trail. */
export interface MemberLabel {
  rater: string
  editId: string
  origin: LabelOrigin
  unsure: boolean
  bulk: boolean
  blind: boolean
  adjudication: boolean
}

export interface Member {
  /** Its position in the set, from 0. An exported clip is named by it. */
  id: number
  class: string
  /** Of an imported clip, its `source`. */
  patient: string
  sampleCount: number
  /** Null for an imported clip. */
  place: MemberPlace | null
  /** Of an imported clip, its name in the table. */
  file: string | null
  basis: Basis
  /** The deciding label first, then those that agree. None for a proposal or an imported clip. */
  labels: MemberLabel[]
  /** Null where the detector did not measure it. */
  snrDb: number | null
  /** The SHA-256 of its samples. */
  soundHash: string
}

/** How a set is named wherever something draws on it. */
export interface SetName {
  id: string
  name: string
  version: number
  /** The SHA-256 of its content: the same on every workstation, and under any name. */
  hash: string
}

export interface SetSummary extends SetName {
  frozenMs: number
  /** Null for a set of imported clips. */
  query: SetQuery | null
  counts: Counts
  nights: number
  /** Some of its nights were made by Stertor's demo. */
  synthetic: boolean
  /** Of all its sound. */
  seconds: number
}

export interface TrainingSet extends SetSummary {
  members: Member[]
  /** Those of its nights that the library no longer has. Their members stay, and can be heard. */
  removedStudies: string[]
}

export interface MemberChange {
  before: Member
  after: Member
}

/** A member can be both relabelled and reshaped. */
export interface SetComparison {
  before: SetName
  after: SetName
  added: Member[]
  removed: Member[]
  relabelled: MemberChange[]
  /** It has other bounds, or other sound. */
  reshaped: MemberChange[]
  unchanged: number
}

export interface SetExportOptions {
  /** Leaves out the class `other`, which may hold speech. */
  withoutOther: boolean
}

export interface SetExported {
  clips: number
  leftOut: number
  patients: number
}

/** `Snores, version 2`. */
export function setTitle({ name, version }: Pick<SetName, 'name' | 'version'>): string {
  return `${name}, version ${version}`
}
