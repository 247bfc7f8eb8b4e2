import type { Signal } from '../model/psg'
import type { SoundAnalysis } from '../model/sound-analysis'
import type { Sync, SyncSource } from '../model/sync'
import { duration, shifted, type Interval } from '../time/interval'
import { toAudioTime, toPsgTime } from '../time/sync-map'
import { CURVE_RATE_HZ, inSamples } from './curve'
import { EVIDENCE_KINDS, soundCurveFor, type PsgEvidence } from './evidence'

/** Longer than the curves' filters reach. */
const MARGIN_SECONDS = 120

/** Two curves on the PSG axis, which rise and fall together where the map is right. */
export interface Overlay {
  source: SyncSource
  /** Point i is the highest value from `start + i·stepSeconds` up to the next point. */
  start: number
  stepSeconds: number
  /**
   * Both are without a unit, and about 0 on average. NaN is where sync has nothing to go by: no
   * recording, or a snore channel that lies idle.
   */
  evidence: Float32Array
  sound: Float32Array
}

/** In whole seconds, so that it starts on a sample of any ordinary channel. */
function withMargin({ start, end }: Interval, seconds: number): Interval {
  const first = Math.max(0, Math.floor(start - MARGIN_SECONDS))
  return { start: first, end: Math.max(first, Math.min(seconds, end + MARGIN_SECONDS)) }
}

function croppedSignal(signal: Signal, { start, end }: Interval): Signal {
  const first = inSamples(start, signal.rateHz)
  const last = Math.min(signal.sampleCount, inSamples(end, signal.rateHz))
  return {
    ...signal,
    sampleCount: Math.max(0, last - first),
    read: (from, to) => signal.read(first + from, first + to),
  }
}

/**
 * The evidence that `sync` rests on, or else the best that the PSG has, with the sound laid over
 * it through `sync.anchors`. Only `range` of the PSG axis is read. Null if there is no evidence.
 */
export function syncOverlay(
  sound: Pick<SoundAnalysis, 'duration' | 'loudnessDb' | 'gaps'>,
  psg: PsgEvidence,
  { anchors, source }: Pick<Sync, 'anchors' | 'source'>,
  range: Interval,
  maxPoints: number,
): Overlay | null {
  const seen = withMargin(range, psg.duration)
  const cropped = {
    duration: duration(seen),
    signals: psg.signals.map((signal) => croppedSignal(signal, seen)),
    events: psg.events.map((event) => shifted(event, -seen.start)),
  }
  const readings = EVIDENCE_KINDS.flatMap((kind) =>
    kind.readings(cropped).map((reading) => ({ kind, ...reading })),
  )
  const reading =
    readings.find(
      (own) => own.source.reading === source?.reading && own.source.channel === source.channel,
    ) ?? readings.at(0)
  if (!reading) return null

  const heard = withMargin(
    { start: toAudioTime(anchors, range.start), end: toAudioTime(anchors, range.end) },
    sound.duration,
  )
  const evidenceCurve = reading.curve()
  const soundCurve = soundCurveFor(reading.kind, {
    loudnessDb: sound.loudnessDb.subarray(inSamples(heard.start), inSamples(heard.end)),
    gaps: sound.gaps.map((gap) => shifted(gap, -heard.start)),
  })
  const valueOf = (curve: Float32Array, seconds: number): number =>
    curve[Math.floor(seconds * CURVE_RATE_HZ)] ?? NaN
  const soundAt = (time: number): number => {
    const audio = toAudioTime(anchors, time)
    const isInStall = Math.abs(toPsgTime(anchors, audio) - time) > 1 / CURVE_RATE_HZ
    return isInStall ? NaN : valueOf(soundCurve, audio - heard.start)
  }

  const step = Math.max(1, Math.ceil(inSamples(duration(range)) / maxPoints))
  const pointsOf = (valueAt: (time: number) => number): Float32Array =>
    Float32Array.from({ length: Math.ceil(inSamples(duration(range)) / step) }, (_, point) => {
      let highest = NaN
      for (let i = point * step; i < (point + 1) * step; i++) {
        const value = valueAt(range.start + (i + 0.5) / CURVE_RATE_HZ)
        if (value > highest || Number.isNaN(highest)) highest = value
      }
      return highest
    })
  return {
    source: reading.source,
    start: range.start,
    stepSeconds: step / CURVE_RATE_HZ,
    evidence: pointsOf((time) => valueOf(evidenceCurve, time - seen.start)),
    sound: pointsOf(soundAt),
  }
}
