import { isDisputed } from '../../core/agreement/agreement'
import type { LedgerEpisode } from '../../core/labels/ledger'
import { isRespiratory } from '../../core/model/psg'
import { byStart, contains, firstIndexWhere, type Interval } from '../../core/time/interval'
import { tell } from '../shell/messages'
import { useSettings } from '../shell/settings'
import { playCurrent } from './listening'
import { stopPlaying } from './player'
import { currentEpisode, night, updateNight, type Night } from './store'
import { clearSelection, reveal, setCursor, view } from './view'

export type Direction = 1 | -1

function makeCurrent(id: string | null): void {
  const { route } = night()
  const index = id === null || !route ? -1 : route.ids.indexOf(id)
  updateNight({ currentId: id, route: route && index !== -1 ? { ...route, index } : route })
  clearSelection()
}

/** For what is under the hand: the view stands still. */
export function pickEpisode(id: string, plays: boolean): void {
  const episode = night().ledger.episode(id)
  if (!episode) return
  makeCurrent(id)
  setCursor(episode.start)
  if (plays) playCurrent()
  else stopPlaying()
}

export function goToEpisode(id: string, plays = useSettings.getState().listening.autoplay): void {
  const episode = night().ledger.episode(id)
  pickEpisode(id, plays)
  if (episode) reveal(episode)
}

export function episodeAt(time: number, slackSeconds = 0): LedgerEpisode | undefined {
  const { episodes } = night().ledger
  return (
    episodes.find((episode) => contains(episode, time)) ??
    episodes.find(({ start, end }) => time > start - slackSeconds && time < end + slackSeconds)
  )
}

/** The episode there becomes the current one. Between episodes none is, so that a key labels nothing unseen. */
export function goToTime(time: number): void {
  stopPlaying()
  setCursor(time)
  makeCurrent(episodeAt(view().cursor)?.id ?? null)
}

export function goToStretch(stretch: Interval): void {
  goToTime(stretch.start)
  reveal(stretch)
}

/** The nearest of some items, ordered by start, that starts after `time`, or before it. */
function neighbour<T extends Interval>(
  items: readonly T[],
  time: number,
  direction: Direction,
): T | undefined {
  return direction > 0
    ? items[firstIndexWhere(items, ({ start }) => start > time)]
    : items[firstIndexWhere(items, ({ start }) => start >= time) - 1]
}

export function episodeBeside(direction: Direction): LedgerEpisode | undefined {
  const { episodes } = night().ledger
  const current = currentEpisode()
  return current
    ? episodes[episodes.indexOf(current) + direction]
    : neighbour(episodes, view().cursor, direction)
}

/** Along the route, if there is one. */
export function step(by: number): void {
  const { route, ledger, currentId } = night()
  if (!route) {
    const episode = episodeBeside(by > 0 ? 1 : -1)
    return episode && goToEpisode(episode.id)
  }
  // From off the route, the first step leads back onto it.
  let index = route.index + (route.ids[route.index] === currentId ? by : 0)
  while (route.ids[index] && !ledger.episode(route.ids[index])) index += Math.sign(by)
  if (route.ids[index]) goToEpisode(route.ids[index])
}

export function goToUnlabelled(direction: Direction): void {
  const { ledger, decided } = night()
  const open = ledger.episodes.filter(({ id }) => !decided.has(id))
  const episode =
    neighbour(open, currentEpisode()?.start ?? view().cursor, direction) ??
    open.at(direction > 0 ? 0 : -1)
  if (episode) goToEpisode(episode.id)
  else tell('Every episode has a label.')
}

function goToNeighbour(stretches: readonly Interval[], direction: Direction, what: string): void {
  const inside = stretches.filter(({ start }) => start >= 0 && start < view().nightSeconds)
  const stretch = neighbour(inside, view().cursor, direction)
  if (stretch) goToStretch(stretch)
  else tell(`There is no ${what} ${direction > 0 ? 'after' : 'before'} this.`)
}

export function goToEvent(direction: Direction): void {
  goToNeighbour(
    night().events.filter(({ type }) => isRespiratory(type)),
    direction,
    'scored apnea or hypopnea',
  )
}

export function disputedEpisodes({ ledger }: Night): LedgerEpisode[] {
  return ledger.episodes.filter(({ id }) => isDisputed(ledger.opinions(id)))
}

/** Between the sound, the flow and the scoring, or between raters. */
export function goToDisagreement(direction: Direction): void {
  const { disagreements, ledger } = night()
  const unsettled = ledger.episodes.filter(
    ({ id }) =>
      ledger.contested.has(id) || (isDisputed(ledger.opinions(id)) && !ledger.adjudication(id)),
  )
  goToNeighbour([...disagreements, ...unsettled].sort(byStart), direction, 'disagreement')
}
