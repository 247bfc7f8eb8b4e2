// Changes to the episodes themselves. Each gives null where it would change nothing or leave a sliver.
import { toSample, toSampleRange } from '../model/audio'
import { byStart, duration, midpoint, type Interval } from '../time/interval'
import { MAX_NOTE_LENGTH, change, type Action, type BoundsChange, type Change } from './edit'
import { MIN_EPISODE_SECONDS } from './layout'
import { labelPart, type Ledger, type LedgerEpisode } from './ledger'

export { MIN_EPISODE_SECONDS }

function boundsChange(episodeId: string, interval: Interval | null): BoundsChange {
  return { episodeId, bounds: interval && toSampleRange(interval) }
}

/** The free stretch around `time`, between other episodes and inside the night. */
function roomAround(ledger: Ledger, time: number, nightSeconds: number, ownId?: string): Interval {
  const others = ledger.episodes.filter(({ id }) => id !== ownId)
  return {
    start: others.findLast(({ start }) => start <= time)?.end ?? 0,
    end: others.find(({ start }) => start > time)?.start ?? nightSeconds,
  }
}

function inside(room: Interval, wanted: Interval): Interval {
  return { start: Math.max(wanted.start, room.start), end: Math.min(wanted.end, room.end) }
}

function placed(action: Action, id: string, bounds: Interval): Change | null {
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
  return placed('draw', newId, inside(roomAround(ledger, midpoint(wanted), nightSeconds), wanted))
}

export function resize(
  ledger: Ledger,
  episode: LedgerEpisode,
  wanted: Interval,
  nightSeconds: number,
): Change | null {
  const bounds = inside(roomAround(ledger, midpoint(episode), nightSeconds, episode.id), wanted)
  const isSame =
    toSample(bounds.start) === toSample(episode.start) &&
    toSample(bounds.end) === toSample(episode.end)
  return isSame ? null : placed('resize', episode.id, bounds)
}

/** The first half keeps the labels. The second is a new sound, which no one has labelled. */
export function split({ id, start, end }: LedgerEpisode, at: number, newId: string): Change | null {
  if (Math.min(at - start, end - at) < MIN_EPISODE_SECONDS) return null
  return change('split', {
    bounds: [boundsChange(id, { start, end: at }), boundsChange(newId, { start: at, end })],
  })
}

/** The first lives on, with the rater's first class among them and all of the rater's notes. */
export function merge(
  ledger: Ledger,
  episodes: readonly LedgerEpisode[],
  rater: string,
): Change | null {
  const [first, ...rest] = episodes.toSorted(byStart)
  if (rest.length === 0) return null
  const end = Math.max(...episodes.map((episode) => episode.end))
  const own = [first, ...rest].flatMap(({ id }) => ledger.labelBy(id, rater) ?? [])
  const label = own.find((label) => label.class) ?? own.at(0)
  const notes = new Set(own.flatMap(({ note }) => note || []))
  const note = [...notes].join('\n').slice(0, MAX_NOTE_LENGTH)
  return change('merge', {
    bounds: [
      boundsChange(first.id, { start: first.start, end }),
      ...rest.map(({ id }) => boundsChange(id, null)),
    ],
    labels:
      label && (label.episodeId !== first.id || label.note !== note)
        ? [{ ...labelPart(label), note, episodeId: first.id, adjudication: false }]
        : [],
  })
}

export function remove(episodes: readonly LedgerEpisode[]): Change | null {
  return episodes.length === 0
    ? null
    : change('delete', { bounds: episodes.map(({ id }) => boundsChange(id, null)) })
}
