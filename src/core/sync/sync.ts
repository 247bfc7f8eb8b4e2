import { Correlator, interpolatePeak } from '../dsp/correlation'
import { groupMeans } from '../dsp/running'
import { fitLine, indexOfMax, median } from '../dsp/statistics'
import type { ScoredEvent, Signal } from '../model/psg'
import type { SoundAnalysis } from '../model/sound-analysis'
import type { Sync, WindowMatch } from '../model/sync'
import { linearSyncMap, type SyncMap } from '../time/sync-map'
import { CURVE_RATE_HZ, snoreActivity, soundActivity } from './activity'

const COARSE_STEP = 10
const WINDOW_SECONDS = 60
const MAX_DRIFT = 500e-6
const MIN_AGREEING_WINDOWS = 3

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

function matchWindows(sound: Float32Array, psg: Float32Array): Omit<WindowMatch, 'agrees'>[] {
  const coarse = new Correlator(groupMeans(psg, COARSE_STEP))
  const length = WINDOW_SECONDS * CURVE_RATE_HZ
  return Array.from({ length: Math.floor(sound.length / length) }, (_, i) => {
    const window = sound.subarray(i * length, (i + 1) * length)
    const near = indexOfMax(coarse.slide(groupMeans(window, COARSE_STEP))) * COARSE_STEP
    const first = Math.max(0, near - CURVE_RATE_HZ)
    const fine = new Correlator(psg.subarray(first, near + length + CURVE_RATE_HZ)).slide(window)
    const peak = indexOfMax(fine)
    return {
      audio: (i + 0.5) * WINDOW_SECONDS,
      offset: (first + interpolatePeak(fine, peak)) / CURVE_RATE_HZ - i * WINDOW_SECONDS,
      strength: Math.max(0, fine[peak] ?? 0),
    }
  })
}

function syncBySnore(sound: SoundAnalysis, signal: Signal): Sync | null {
  const windows = matchWindows(soundActivity(sound), snoreActivity(signal))
  const offset = median(windows.map((window) => window.offset))
  const reach = 0.2 + (MAX_DRIFT * sound.duration) / 2
  const matches = windows.map((match) => ({
    ...match,
    agrees: Math.abs(match.offset - offset) < reach,
  }))
  const agreeing = matches.filter(({ agrees }) => agrees)
  if (agreeing.length < Math.max(MIN_AGREEING_WINDOWS, matches.length / 2)) return null
  const { intercept, slope } = fitLine(
    agreeing.map(({ audio }) => audio),
    agreeing.map((match) => match.offset),
  )
  return {
    status: 'synced',
    evidence: 'snore channel',
    anchors: linearSyncMap(sound.duration, intercept, slope * 1e6),
    reason: `The sound matches the snore channel in ${agreeing.length} of ${matches.length} stretches of the night.`,
    matches,
    rivals: [],
  }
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
  for (const signal of psg.signals) {
    const sync =
      (signal.role === 'snore' || signal.role === 'microphone') && syncBySnore(sound, signal)
    if (sync) return sync
  }
  return {
    status: 'uncertain',
    evidence: 'clock',
    anchors: linearSyncMap(sound.duration, clockOffset ?? 0),
    reason: 'Nothing in the PSG matches the sound.',
    matches: [],
    rivals: [],
  }
}
