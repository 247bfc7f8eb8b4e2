import { median, quantile } from '../dsp/statistics'
import type { SoundClass } from '../model/classes'
import { isApnea, type EventType } from '../model/psg'
import { overlap, type Interval } from '../time/interval'
import { toPsgTime, type SyncMap } from '../time/sync-map'
import { matchIntervals } from './matching'

/** Fainter sounds may be found, and are not asked for. */
const MIN_SNR_DB = 10

const SYNC_STEP_SECONDS = 10

export interface TrueEpisode extends Interval {
  class: SoundClass
  snrDb: number
}

export interface TrueEvent extends Interval {
  type: EventType
}

/** A night's known answers, on the audio axis. */
export interface Truth {
  duration: number
  anchors: SyncMap
  events: TrueEvent[]
  episodes: TrueEpisode[]
}

export interface FoundEpisode extends Interval {
  class: SoundClass
  psgClass: SoundClass | null
}

/** Each is NaN where there is nothing to measure it on. */
export interface EpisodeAccuracy {
  recall: number
  precision: number
  borderErrorSeconds: number
  proposalAccuracy: number
}

function share<T>(items: readonly T[], holds: (item: T) => boolean): number {
  return items.filter(holds).length / items.length
}

function isWanted({ snrDb, class: name }: TrueEpisode): boolean {
  return snrDb >= MIN_SNR_DB && name !== 'breath'
}

/** The matches on which a proposal is judged: clear sounds whose class the PSG can tell. */
function proposable<T>(matches: ReadonlyMap<TrueEpisode, T>): [TrueEpisode, T][] {
  return [...matches].filter(([sound]) => isWanted(sound) && sound.class !== 'other')
}

export function episodeAccuracy(
  truth: readonly TrueEpisode[],
  found: readonly FoundEpisode[],
): EpisodeAccuracy {
  const matches = matchIntervals(truth, found)
  const wanted = truth.filter(isWanted)
  const borderErrors = wanted.flatMap((episode) => {
    const match = matches.get(episode)
    return match ? [Math.abs(episode.start - match.start), Math.abs(episode.end - match.end)] : []
  })
  return {
    recall: share(wanted, (episode) => matches.has(episode)),
    precision: share(found, (episode) => truth.some((sound) => overlap(sound, episode) > 0)),
    borderErrorSeconds: median(borderErrors),
    proposalAccuracy: found.some(({ psgClass }) => psgClass !== null)
      ? share(proposable(matches), ([sound, match]) => match.psgClass === sound.class)
      : NaN,
  }
}

export interface ReviewedEpisode extends Interval {
  proposed: SoundClass
  isQueued: boolean
}

export interface ReviewAccuracy {
  /** Of the episodes that proposal accuracy counts: the share decided, and the share right. */
  decided: number
  accuracy: number
  /** The same of all found episodes. One that matches no true sound is right only if decided. */
  queuedOfAll: number
  accuracyOfAll: number
}

/** A scripted rater gives the true class to each episode in the queue, and accepts the rest. */
export function reviewAccuracy(
  truth: readonly TrueEpisode[],
  found: readonly ReviewedEpisode[],
): ReviewAccuracy {
  const matches = matchIntervals(truth, found)
  const trueClasses = new Map([...matches].map(([sound, match]) => [match, sound.class]))
  const counted = proposable(matches).map(([, match]) => match)
  const isQueued = (episode: ReviewedEpisode): boolean => episode.isQueued
  const isRight = (episode: ReviewedEpisode): boolean =>
    episode.isQueued || episode.proposed === trueClasses.get(episode)
  return {
    decided: share(counted, isQueued),
    accuracy: share(counted, isRight),
    queuedOfAll: share(found, isQueued),
    accuracyOfAll: share(found, isRight),
  }
}

export interface ApneaAccuracy {
  hits: number
  misses: number
  falseFinds: number
  sensitivity: number
  precision: number
  f1: number
}

/** An unmatched find that touches a hypopnea counts neither way. */
export function apneaAccuracy(
  events: readonly TrueEvent[],
  found: readonly Interval[],
): ApneaAccuracy {
  const apneas = events.filter(({ type }) => isApnea(type))
  const hypopneas = events.filter(({ type }) => type === 'hypopnea')
  const matched = new Set(matchIntervals(apneas, found).values())
  const hits = matched.size
  const falseFinds = found.filter(
    (find) => !matched.has(find) && !hypopneas.some((hypopnea) => overlap(hypopnea, find) > 0),
  ).length
  return {
    hits,
    misses: apneas.length - hits,
    falseFinds,
    sensitivity: hits / apneas.length,
    precision: hits / (hits + falseFinds),
    f1: (2 * hits) / (hits + apneas.length + falseFinds),
  }
}

/** The 95th percentile of the map's error along the night. */
export function syncErrorSeconds(
  truth: Pick<Truth, 'duration' | 'anchors'>,
  found: SyncMap,
): number {
  const errors = Array.from(
    { length: Math.floor(truth.duration / SYNC_STEP_SECONDS) + 1 },
    (_, i) => {
      const time = i * SYNC_STEP_SECONDS
      return Math.abs(toPsgTime(found, time) - toPsgTime(truth.anchors, time))
    },
  )
  return quantile(errors, 0.95)
}
