import { MIN_MICROPHONE_RATE_HZ } from '../formats/channel-roles'
import { isRespiratory, type ScoredEvent, type Signal } from '../model/psg'
import type { SoundAnalysis } from '../model/sound-analysis'
import type { SyncEvidence, SyncSource } from '../model/sync'
import { acrossGaps, fillDuring } from './curve'
import { eventCurve, pauseCurve } from './event-curves'
import { activity, flowCurve, levelCurve, vibrationCurve } from './signal-curves'

/** A slower channel cannot follow a snore's vibration, and must hold its level. */
const MIN_VIBRATION_RATE_HZ = 20

/** What the PSG has to offer, on its own axis. */
export interface PsgEvidence {
  duration: number
  /** Each with its role. */
  signals: readonly Signal[]
  events: readonly ScoredEvent[]
}

export interface EvidenceKind {
  id: SyncEvidence
  /** As it is called in a sentence. */
  name: string
  /** The log-likelihood that one second of the two curves' product is worth. */
  weight: number
  /** A window must be this long to be judged on its own. */
  windowSeconds: number
  /** How far a window's own best offset may lie from the map, and still bear it out. */
  toleranceSeconds: number
  soundCurve: (loudnessDb: Float32Array) => Float32Array
  /** A file seldom says which way up a channel is, or what it holds, so each way is tried. */
  readings(psg: PsgEvidence): Reading[]
}

export interface Reading {
  source: SyncSource
  curve(): Float32Array
}

function snoreReadings(signal: Signal): Reading[] {
  const { label: channel, rateHz } = signal
  const readings: Reading[] = []
  if (rateHz >= MIN_VIBRATION_RATE_HZ) {
    readings.push({
      source: { reading: 'vibration', channel },
      curve: () => vibrationCurve(signal),
    })
  }
  if (rateHz < MIN_MICROPHONE_RATE_HZ) {
    readings.push({ source: { reading: 'level', channel }, curve: () => levelCurve(signal) })
  }
  return readings
}

function flowReadings(signal: Signal): Reading[] {
  const channel = signal.label
  return [
    { source: { reading: 'flow', channel }, curve: () => flowCurve(signal, 1) },
    { source: { reading: 'inverted flow', channel }, curve: () => flowCurve(signal, -1) },
  ]
}

function eventReadings(psg: PsgEvidence): Reading[] {
  const events = psg.events.filter(({ type }) => isRespiratory(type))
  const curve = (): Float32Array => eventCurve(events, psg.duration)
  return events.length === 0 ? [] : [{ source: { reading: 'events', channel: null }, curve }]
}

/** The best first. */
export const EVIDENCE_KINDS: readonly EvidenceKind[] = [
  {
    id: 'snore channel',
    name: 'the snore channel',
    weight: 0.8,
    windowSeconds: 60,
    toleranceSeconds: 0.5,
    soundCurve: activity,
    readings: ({ signals }) =>
      signals
        .filter(({ role }) => role === 'snore' || role === 'microphone')
        .flatMap(snoreReadings),
  },
  {
    id: 'flow',
    name: 'the flow',
    weight: 0.8,
    windowSeconds: 60,
    toleranceSeconds: 1,
    soundCurve: activity,
    readings: ({ signals }) => signals.filter(({ role }) => role === 'flow').flatMap(flowReadings),
  },
  {
    id: 'events',
    name: 'the scored events',
    weight: 0.5,
    windowSeconds: 240,
    toleranceSeconds: 2,
    soundCurve: pauseCurve,
    readings: eventReadings,
  },
]

export function soundCurveFor(
  kind: EvidenceKind,
  { loudnessDb, gaps }: Pick<SoundAnalysis, 'loudnessDb' | 'gaps'>,
): Float32Array {
  const heard = loudnessDb.slice()
  for (const gap of gaps) fillDuring(heard, gap, NaN)
  return acrossGaps(heard, kind.soundCurve)
}
