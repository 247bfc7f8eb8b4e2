import type { SoundAnalysis } from '../model/sound-analysis'
import type { Sync } from '../model/sync'
import { duration } from '../time/interval'
import { linearSyncMap, toPsgTime, type SyncMap } from '../time/sync-map'
import { formatDuration } from '../time/wall-clock'
import { attemptsWith, type Attempt } from './attempt'
import { EVIDENCE_KINDS, type EvidenceKind, type PsgEvidence } from './evidence'
import { WRONG_SECONDS, WRONG_SHARE } from './timing'
import { MIN_SCORE } from './trace'

export type { PsgEvidence }

/** A scorer's borders, or a slow sensor, can put one kind of evidence this far from another. */
const CONTRADICTION_SECONDS = 3

/** Flow that is read upside down still fits, half a breath off, but clearly less well. */
const CLOSE_SCORE_SHARE = 0.9

export function manualSync(anchors: SyncMap): Sync {
  const reason = 'Set by hand.'
  return { status: 'synced', evidence: 'manual', anchors, reason, matches: [], rivals: [] }
}

/** Whether `other` puts more than a little of what it matched somewhere else. */
function contradicts(other: Attempt, chosen: Attempt, toleranceSeconds: number): boolean {
  let seconds = 0
  for (const { start, end } of other.matched) {
    for (let audio = start; audio < end; audio++) {
      const apart = toPsgTime(other.anchors, audio) - toPsgTime(chosen.anchors, audio)
      if (Math.abs(apart) > toleranceSeconds) seconds++
    }
  }
  return seconds > WRONG_SHARE * duration(chosen.shared)
}

/** The best reading of one kind of evidence. It is in doubt if another, as good, disagrees. */
function bestOf([best, ...others]: Attempt[]): Attempt {
  const isChallenged = others.some(
    (other) =>
      other.score > CLOSE_SCORE_SHARE * best.score && contradicts(other, best, WRONG_SECONDS / 2),
  )
  if (!isChallenged || best.doubt !== null) return best
  const doubt = `The sound fits ${best.kind.name} almost equally well when it is read in another way.`
  return { ...best, doubt }
}

function successReason({ kind, matches, stalls }: Attempt): string {
  const agreeing = matches.filter(({ agrees }) => agrees).length
  const fit = `The sound matches ${kind.name}, and ${agreeing} of ${matches.length} stretches of the night bear this out on their own.`
  if (stalls.length === 0) return fit
  if (stalls.length > 1) return `${fit} The recorder stalled ${stalls.length} times.`
  const [{ seconds, audio }] = stalls
  return `${fit} The recorder stalled for ${seconds.toFixed(1)} s near ${formatDuration(audio)}.`
}

function syncFrom(attempt: Attempt, doubt: string | null): Sync {
  const { kind, source, anchors, matches, rivals } = attempt
  const status = doubt === null ? 'synced' : 'uncertain'
  const reason = doubt ?? successReason(attempt)
  return { status, evidence: kind.id, anchors, reason, matches, rivals, source }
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
  const soundCurves = new Map<EvidenceKind['soundCurve'], Float32Array>()
  const attempts = EVIDENCE_KINDS.map((kind) => attemptsWith(kind, sound, psg, soundCurves))
    .filter((ofKind) => ofKind.length > 0)
    .map(bestOf)

  const chosen = attempts.find(({ doubt }) => doubt === null)
  if (chosen) {
    const other = attempts.find((attempt) => contradicts(attempt, chosen, CONTRADICTION_SECONDS))
    if (!other) return syncFrom(chosen, null)
    const doubt = `The sound matches both ${chosen.kind.name} and ${other.kind.name}, but at different times. Check that the files belong together.`
    return syncFrom(chosen, doubt)
  }

  const byClock = {
    evidence: 'clock',
    anchors: linearSyncMap(sound.duration, clockOffset ?? 0),
  } as const
  const best = attempts.toSorted((a, b) => b.score - a.score).at(0)
  if (!best) {
    const reason =
      'There is nothing to match: the sound is silent, or the PSG has no working snore or flow channel and no scored apneas or hypopneas.'
    return { status: 'uncertain', ...byClock, reason, matches: [], rivals: [] }
  }
  const sync = syncFrom(best, best.doubt)
  // The clocks are a better guess than a match that chance could have made.
  if (best.score >= MIN_SCORE || clockOffset === null) return sync
  const matches = sync.matches.map((match) => ({ ...match, agrees: false }))
  const rivals = [{ offset: best.anchors[0].psg, relativeScore: 1 }, ...sync.rivals]
  return { ...sync, ...byClock, matches, rivals }
}
