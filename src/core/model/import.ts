import type { ScoringChoices, TablePreview } from '../formats/scoring/scoring'
import type { StartClock } from '../time/wall-clock'
import type { AudioTrack } from './media'
import type { Channel, ChannelRole } from './psg'

export type FileKind = 'media' | 'psg' | 'scoring'

/** What the user has settled about a night. Stertor decides all that is left out. */
export interface NightChoices extends ScoringChoices {
  patient?: string
  /** Counted from 1. */
  audioTrack?: number
  /** By the channel's label. */
  roles?: Readonly<Record<string, ChannelRole | null>>
  /** PSG time less audio time, in place of the automatic sync. */
  offset?: number
}

export interface FilePreview {
  path: string
  kind: FileKind
  /** Such as "RemLogic text, 212 events, hypnogram". */
  description: string
  table?: TablePreview
}

/** What an import would do with a night's files. */
export interface NightPreview {
  files: FilePreview[]
  /** Why it cannot be imported as it stands. */
  problem: string | null
  /** What will be done, in a sentence. */
  outcome: string
  start: StartClock | null
  audioTracks: AudioTrack[]
  channels: Channel[]
  unknownNames: string[]
  /** Day and month could be swapped, and no file settles it. */
  isDateAmbiguous: boolean
  warnings: string[]
}

export interface SkippedFile {
  path: string
  why: string
  /** It looks like a part of a night, and cannot be used. */
  isDamaged: boolean
}

export interface ImportPlan {
  /** The first few. Nobody reads a preview of each night in an archive. */
  nights: NightPreview[]
  /** The paths of each further night. */
  further: string[][]
  /** Empty where there are nights too. */
  bundles: string[]
  skipped: SkippedFile[]
}
