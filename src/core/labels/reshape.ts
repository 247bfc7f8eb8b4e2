// Changes to the episodes themselves. Each gives null where it would change nothing or leave a sliver.
import { toSample, toSampleRange } from '../model/audio'
import { duration, midpoint, type Interval } from '../time/interval'
import { change, type Action, type BoundsChange, type Change } from './edit'
import { labelPart, type Ledger, type LedgerEpisode } from './ledger'

export const MIN_EPISODE_SECONDS = 0.05

function boundsChange(episodeId: string, interval: Interval | null): BoundsChange {
  return { episodeId, bounds: interval && toSampleRange(interval) }
}

/** The free stretch around `time`, between other episodes and inside the night. */
export function roomAround(
  ledger: Ledger,
  time: number,
  nightSeconds: number,
  ownId?: string,
): Interval {
  const others = ledger.episodes.filter(({ id }) => id !== ownId)
  return {
    start: others.findLast(({ start }) => start <= time)?.end ?? 0,
    end: others.find(({ start }) => start > time)?.start ?? nightSeconds,
  }
}

function placed(action: Action, id: string, wanted: Interval, room: Interval): Change | null {
  const bounds = { start: Math.max(wanted.start, room.start), end: Math.min(wanted.end, room.end) }
  return duration(bounds) < MIN_EPISODE_SECONDS
    ? null
    : change(action, { bounds: [boundsChange(id, bounds)] })
}

/** Stops short of the episodes on either side. */
export function draw(
  ledger: Ledger,
  newId: string,
  wanted: Interval,
  nightSeconds: number,
): Change | null {
  return placed('draw', newId, wanted, roomAround(ledger, midpoint(wanted), nightSeconds))
}

export function resize(
  ledger: Ledger,
  episode: LedgerEpisode,
  wanted: Interval,
  nightSeconds: number,
): Change | null {
  const isSame =
    toSample(wanted.start) === toSample(episode.start) &&
    toSample(wanted.end) === toSample(episode.end)
  const room = roomAround(ledger, midpoint(episode), nightSeconds, episode.id)
  return isSame ? null : placed('resize', episode.id, wanted, room)
}

/** The first half keeps the labels. The second is a new sound, which no one has labelled. */
export function split({ id, start, end }: LedgerEpisode, at: number, newId: string): Change | null {
  if (Math.min(at - start, end - at) < MIN_EPISODE_SECONDS) return null
  return change('split', {
    bounds: [boundsChange(id, { start, end: at }), boundsChange(newId, { start: at, end })],
  })
}

/** The first lives on. If the rater had labelled only a later one, it takes that label. */
export function merge(
  ledger: Ledger,
  episodes: readonly LedgerEpisode[],
  rater: string,
): Change | null {
  const [first, ...rest] = episodes
  if (rest.length === 0) return null
  const end = Math.max(...episodes.map((episode) => episode.end))
  const label = episodes.map(({ id }) => ledger.labelBy(id, rater)).find((own) => own?.class)
  return change('merge', {
    bounds: [
      boundsChange(first.id, { start: first.start, end }),
      ...rest.map(({ id }) => boundsChange(id, null)),
    ],
    labels:
      label && label.episodeId !== first.id
        ? [{ ...labelPart(label), episodeId: first.id, adjudication: false }]
        : [],
  })
}

export function remove(episodes: readonly LedgerEpisode[]): Change | null {
  return episodes.length === 0
    ? null
    : change('delete', { bounds: episodes.map(({ id }) => boundsChange(id, null)) })
}
