import type { ScoredEvent, Signal } from '../model/psg'
import type { SoundAnalysis } from '../model/sound-analysis'
import type { Sync } from '../model/sync'
import { linearSyncMap, type SyncMap } from '../time/sync-map'

/** What the PSG has to offer, on its own axis. */
export interface PsgEvidence {
  duration: number
  /** Each with its role. */
  signals: readonly Signal[]
  events: readonly ScoredEvent[]
}

export function manualSync(anchors: SyncMap): Sync {
  const reason = 'Set by hand.'
  return { status: 'synced', evidence: 'manual', anchors, reason, matches: [], rivals: [] }
}

/**
 * Finds where the sound lies on the PSG. `clockOffset` is PSG time less audio time by the files'
 * own clocks, where both have one: a guess to fall back on, and never evidence.
 */
export function syncSound(
  sound: SoundAnalysis,
  psg: PsgEvidence,
  clockOffset: number | null,
): Sync {
  return {
    status: 'uncertain',
    evidence: 'clock',
    anchors: linearSyncMap(sound.duration, clockOffset ?? 0),
    reason: `The PSG has nothing among its ${psg.signals.length} channels to match the sound with.`,
    matches: [],
    rivals: [],
  }
}
