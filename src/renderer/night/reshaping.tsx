import type { Change } from '../../core/labels/edit'
import type { LedgerEpisode } from '../../core/labels/ledger'
import { draw, merge, remove, resize, split } from '../../core/labels/reshape'
import type { Interval } from '../../core/time/interval'
import { Dialog, openDialog } from '../shell/Dialog'
import { tell } from '../shell/messages'
import { isTargetInSight, targets } from './labelling'
import { episodeBeside, goToTime, pickEpisode } from './navigate'
import { record } from './record'
import { moveOn } from './routes'
import { currentEpisode, night, updateNight } from './store'
import { view } from './view'

/** A sound that the detector cut in two has no longer silence in it. */
const MAX_MERGED_GAP_SECONDS = 1.5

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
  if (!isTargetInSight()) return
  const episode = currentEpisode()
  if (episode) resizeEpisode(episode, { ...episode, [border]: view().cursor })
  else tell('Choose an episode first.')
}

export function splitEpisode(): void {
  if (!isTargetInSight()) return
  const { route } = night()
  const episode = currentEpisode()
  const id = newId()
  reshape(
    episode && split(episode, view().cursor, id),
    'Put the cursor where the episode should part: click there, or use Shift and an arrow.',
  )
  if (
    route?.kind === 'queue' &&
    route.ids[route.index] === episode?.id &&
    night().ledger.episode(id)
  ) {
    updateNight({ route: { ...route, ids: route.ids.toSpliced(route.index + 1, 0, id) } })
  }
}

/** Asks first where colleagues' labels would go with the episodes. */
function unlessOthersLose(episodes: readonly LedgerEpisode[], verb: string, run: () => void): void {
  const { ledger, rater } = night()
  const others = new Set(
    episodes
      .flatMap(({ id }) => ledger.opinions(id).map((label) => label.rater))
      .filter((name) => name !== rater),
  )
  if (others.size === 0) return run()
  openDialog(
    <Dialog
      title={`${verb} what others have labelled?`}
      submit={{ name: verb, isDestructive: true, run }}
    >
      <p>
        This changes the episodes for {new Intl.ListFormat('en-GB').format(others)} too. Their
        labels stay in the audit trail, and you can undo it.
      </p>
    </Dialog>,
  )
}

/** Those of the selection, else the current one and the next. */
export function mergeEpisodes(): void {
  if (!isTargetInSight()) return
  const { ledger, rater } = night()
  const chosen = targets()
  const next = view().selection || chosen.length === 0 ? undefined : episodeBeside(1)
  const gap = next ? next.start - chosen[0].end : 0
  if (gap > MAX_MERGED_GAP_SECONDS)
    return tell(
      `The next episode is ${gap.toFixed(1)} s away. Select both to merge them all the same.`,
    )
  const episodes = next ? [...chosen, next] : chosen
  if (episodes.length < 2) return tell('Merging takes two episodes or more.')
  unlessOthersLose(episodes, 'Merge', () =>
    reshape(merge(ledger, episodes, rater ?? ''), 'These cannot be merged.'),
  )
}

export function deleteEpisodes(): void {
  if (!isTargetInSight()) return
  const episodes = targets()
  const change = remove(episodes)
  if (!change) return tell('Choose an episode first.')
  unlessOthersLose(episodes, 'Delete', () => {
    if (!record(change)) return
    goToTime(episodes[0].start)
    moveOn()
  })
}
