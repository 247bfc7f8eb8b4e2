import type { SampleRange } from '../model/audio'

/** Where a label's class came from. All but `rater` are proposals that a rater accepted. */
export const LABEL_ORIGINS = ['rater', 'psg_rule', 'flow_rule', 'sound', 'model'] as const
export type LabelOrigin = (typeof LABEL_ORIGINS)[number]

export const MAX_NOTE_LENGTH = 2000

export interface Label {
  /** Null takes the class away. The note may stay. */
  class: string | null
  unsure: boolean
  note: string
  origin: LabelOrigin
  /** Accepted among many, and not heard on its own. */
  bulk: boolean
  /** Made without sight of proposals or of other raters' labels. */
  blind: boolean
}

export const NO_LABEL: Label = {
  class: null,
  unsure: false,
  note: '',
  origin: 'rater',
  bulk: false,
  blind: false,
}

export interface LabelChange extends Label {
  episodeId: string
  /** Settles a disagreement, and stands beside the raters' own labels. */
  adjudication: boolean
}

export interface BoundsChange {
  episodeId: string
  /** Null deletes the episode. */
  bounds: SampleRange | null
  /** Of a deletion: the other raters whose labels were in sight. Anyone else's keeps the episode. */
  despite?: string[]
}

export const ACTIONS = [
  'label',
  'accept',
  'bulk_accept',
  'clear',
  'unsure',
  'note',
  'adjudicate',
  'draw',
  'resize',
  'split',
  'merge',
  'delete',
  'import',
  'undo',
  'redo',
] as const
export type Action = (typeof ACTIONS)[number]

/** One step of a rater's work. It holds new values, so it replays the same anywhere. */
export interface Change {
  action: Action
  /** The edit that an undo or a redo takes back. */
  reverts: string | null
  labels: LabelChange[]
  bounds: BoundsChange[]
}

/** A change as it is recorded. Edits are only ever added. */
export interface Edit extends Change {
  /** Unique across workstations. */
  id: string
  rater: string
  /** Milliseconds since 1970, UTC, and later than every edit that its rater could see. */
  atMs: number
}

/** Every workstation puts a night's edits in this order, however they arrived. */
export function inEditOrder(a: Edit, b: Edit): number {
  return a.atMs - b.atMs || (a.id < b.id ? -1 : 1)
}

export function change(action: Action, parts: Partial<Pick<Change, 'labels' | 'bounds'>>): Change {
  return { action, reverts: null, labels: [], bounds: [], ...parts }
}
