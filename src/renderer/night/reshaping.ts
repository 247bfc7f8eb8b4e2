import type { Change } from '../../core/labels/edit'
import type { LedgerEpisode } from '../../core/labels/ledger'
import { draw, merge, remove, resize, split } from '../../core/labels/reshape'
import type { Interval } from '../../core/time/interval'
import { tell } from '../shell/messages'
import { targets } from './labelling'
import { episodeBeside, goToEpisode, goToTime, pickEpisode } from './navigate'
import { record } from './record'
import { currentEpisode, night } from './store'
import { view } from './view'

function newId(): string {
  return crypto.randomUUID()
}

function reshape(change: Change | null | undefined, otherwise: string): void {
  if (!change) return tell(otherwise)
  if (record(change)) pickEpisode(change.bounds[0].episodeId, false)
}

export function drawEpisode(wanted = view().selection): void {
  const { ledger, study } = night()
  reshape(
    wanted && draw(ledger, newId(), wanted, study.duration),
    'Select a stretch between episodes first, by dragging or with I and O.',
  )
}

export function resizeEpisode(episode: LedgerEpisode, wanted: Interval): void {
  const { ledger, study } = night()
  reshape(resize(ledger, episode, wanted, study.duration), 'The border cannot go there.')
}

export function moveBorderToCursor(border: keyof Interval): void {
  const episode = currentEpisode()
  if (episode) resizeEpisode(episode, { ...episode, [border]: view().cursor })
  else tell('Choose an episode first.')
}

export function splitEpisode(): void {
  const episode = currentEpisode()
  reshape(
    episode && split(episode, view().cursor, newId()),
    'Put the cursor where the episode should part: click there, or use Shift and an arrow.',
  )
}

/** Those of the selection, else the current one and the next. */
export function mergeEpisodes(): void {
  const { ledger, rater } = night()
  const next = view().selection ? undefined : episodeBeside(1)
  reshape(
    merge(ledger, next ? [...targets(), next] : targets(), rater ?? ''),
    'Merging takes two episodes or more.',
  )
}

export function deleteEpisodes(): void {
  const episodes = targets()
  const change = remove(episodes)
  if (!change) return tell('Choose an episode first.')
  if (!record(change)) return
  goToTime(episodes[0].start)
  const next = episodeBeside(1)
  if (next) goToEpisode(next.id)
}
