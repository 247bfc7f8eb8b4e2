import { sum } from '../dsp/statistics'
import type { SoundAnalysis } from '../model/sound-analysis'
import type { Rival, SyncSource, WindowMatch } from '../model/sync'
import type { Interval } from '../time/interval'
import { linearSyncMap, toAudioTime, type SyncMap } from '../time/sync-map'
import { align, type Alignment } from './align'
import { CURVE_RATE_HZ, type CurvePair } from './curve'
import { soundCurveFor, type EvidenceKind, type PsgEvidence } from './evidence'
import { rivalsOf, windowMatches } from './matches'
import { standingOf } from './odds'
import { mapOf, placeStalls, type Stall } from './stalls'
import { MIN_SCORE, PIECE_COST } from './trace'
import { findDoubt } from './verdict'

/** What one reading of one kind of evidence makes of the night. */
export interface Attempt {
  kind: EvidenceKind
  source: SyncSource
  /** The log-likelihood of the map, less the cost of its stalls. */
  score: number
  anchors: SyncMap
  stalls: Stall[]
  /** The part of the sound during which the PSG ran. */
  shared: Interval
  /** The stretches that match beyond chance, whatever is wrong with the rest. */
  matched: Interval[]
  /** Why the map cannot be trusted, if it cannot. */
  doubt: string | null
  matches: WindowMatch[]
  rivals: Rival[]
}

/** Where the pieces make no map, the highest-scoring one alone is the best guess. */
function guessedMap(alignment: Alignment, scores: number[], seconds: number): SyncMap {
  const best = alignment.pieces.at(scores.indexOf(Math.max(...scores)))
  return linearSyncMap(seconds, best?.offset ?? alignment.guess, alignment.drift * 1e6)
}

function attemptOn(
  curves: CurvePair,
  kind: EvidenceKind,
  source: SyncSource,
  sound: SoundAnalysis,
): Attempt | null {
  const alignment = align(curves, kind)
  if (!alignment) return null
  const { pieces } = alignment
  const standings = pieces.map((piece) => standingOf(alignment, piece))
  const scores = standings.map(({ score }) => score)
  const score = sum(scores) - PIECE_COST * Math.max(0, pieces.length - 1)
  const stalls = placeStalls(alignment, kind.weight)
  const isMap = score >= MIN_SCORE && stalls.every(({ seconds }) => seconds > 0)
  const anchors = isMap
    ? mapOf(alignment, stalls, sound.duration)
    : guessedMap(alignment, scores, sound.duration)
  const shared = {
    start: Math.max(0, toAudioTime(anchors, 0)),
    end: Math.min(sound.duration, toAudioTime(anchors, curves.psg.length / curves.rateHz)),
  }
  const offsets = isMap ? pieces.map(({ offset }) => offset) : [anchors[0].psg]
  return {
    kind,
    source,
    score,
    anchors,
    stalls,
    shared,
    matched: isMap ? pieces.filter((_, i) => scores[i] >= MIN_SCORE) : [],
    doubt: findDoubt(kind.name, { alignment, standings, score, stalls, shared, gaps: sound.gaps }),
    matches: windowMatches(alignment.traced, kind, anchors),
    rivals: rivalsOf(alignment, offsets),
  }
}

/** One for each reading that is not flat, with the highest score first. Kinds share `soundCurves`. */
export function attemptsWith(
  kind: EvidenceKind,
  sound: SoundAnalysis,
  psg: PsgEvidence,
  soundCurves: Map<EvidenceKind['soundCurve'], Float32Array>,
): Attempt[] {
  const readings = kind.readings(psg)
  if (readings.length === 0) return []
  const heard = soundCurves.get(kind.soundCurve) ?? soundCurveFor(kind, sound)
  soundCurves.set(kind.soundCurve, heard)
  return readings
    .flatMap((reading) => {
      const curves = { rateHz: CURVE_RATE_HZ, sound: heard, psg: reading.curve() }
      return attemptOn(curves, kind, reading.source, sound) ?? []
    })
    .sort((a, b) => b.score - a.score)
}
