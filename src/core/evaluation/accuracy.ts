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

export function episodeAccuracy(
  truth: readonly TrueEpisode[],
  found: readonly FoundEpisode[],
): EpisodeAccuracy {
  const matches = matchIntervals(truth, found)
  const wanted = truth.filter(
    (episode) => episode.snrDb >= MIN_SNR_DB && episode.class !== 'breath',
  )
  const proposable = wanted.filter((episode) => episode.class !== 'other' && matches.has(episode))
  const borderErrors = wanted.flatMap((episode) => {
    const match = matches.get(episode)
    return match ? [Math.abs(episode.start - match.start), Math.abs(episode.end - match.end)] : []
  })
  return {
    recall: share(wanted, (episode) => matches.has(episode)),
    precision: share(found, (episode) => truth.some((sound) => overlap(sound, episode) > 0)),
    borderErrorSeconds: median(borderErrors),
    proposalAccuracy: found.some(({ psgClass }) => psgClass !== null)
      ? share(proposable, (episode) => matches.get(episode)?.psgClass === episode.class)
      : NaN,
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
