import type { SyncMap } from '../time/sync-map'

export type SyncEvidence = 'snore channel' | 'flow' | 'events' | 'clock' | 'manual'

/** How one window of the sound fits the PSG, judged on its own. */
export interface WindowMatch {
  /** The window's centre. */
  audio: number
  /** PSG time less audio time, where the window fits best. */
  offset: number
  /** From 0 to 1. */
  strength: number
  /** Whether the window bears the map out. */
  agrees: boolean
}

/** Another place on the PSG where the sound could lie. */
export interface Rival {
  /** PSG time less audio time, at the start of the sound. */
  offset: number
  /** As a share of the chosen place's score. */
  relativeScore: number
}

/** One way to read one channel, or the scoring, as a curve that the sound should follow. */
export interface SyncSource {
  reading: 'vibration' | 'level' | 'flow' | 'inverted flow' | 'events'
  /** The channel's label. Null for the scored events. */
  channel: string | null
}

/** Plain JSON: it is stored with the study. */
export interface Sync {
  status: 'synced' | 'uncertain'
  evidence: SyncEvidence
  /** While the status is uncertain, only a guess, from which nothing is proposed. */
  anchors: SyncMap
  /** One or two sentences for a doctor: why this holds, or why it is uncertain. */
  reason: string
  matches: WindowMatch[]
  rivals: Rival[]
  /** What `matches` and `rivals` come from. Absent where nothing was matched. */
  source?: SyncSource
}
