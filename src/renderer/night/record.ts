import type { Action, Change } from '../../core/labels/edit'
import { runAction } from '../shell/actions'
import { dropNotices, tell } from '../shell/messages'
import { adviceFor, decidedIn } from './advice'
import { goToEpisode } from './navigate'
import { save } from './saving'
import { night, updateNight } from './store'
import { useView } from './view'

/** As in “Undid a split”. */
const ACTION_NAMES: Record<Action, string> = {
  label: 'a label',
  accept: 'an acceptance',
  bulk_accept: 'a bulk acceptance',
  clear: 'the clearing of a label',
  unsure: 'a change of “unsure”',
  note: 'a note',
  adjudicate: 'an adjudication',
  draw: 'a new episode',
  resize: 'a change of borders',
  split: 'a split',
  merge: 'a merge',
  delete: 'a deletion',
  import: 'an import of labels',
  undo: 'an undo',
  redo: 'a redo',
}

/** Applies a change before the next key can come, and sends it to disk. False where no one is named to make it. */
export function record(change: Change): boolean {
  const open = night()
  const { study, ledger, rater } = open
  if (rater === null) {
    runAction('rater')
    return false
  }
  dropNotices()
  useView.setState({ selectionStart: null })
  const before = ledger.episodes
  save(study.id, ledger.record(change, { id: crypto.randomUUID(), rater, nowMs: Date.now() }))
  if (ledger.episodes !== before) {
    updateNight({ decided: decidedIn(ledger), ...adviceFor(open) })
    return true
  }
  const decided = new Set(open.decided)
  for (const { episodeId } of change.labels) {
    if (ledger.episode(episodeId) && ledger.verdict(episodeId)) decided.add(episodeId)
    else decided.delete(episodeId)
  }
  updateNight({ decided })
  return true
}

/** Goes to what it changed, so that the next key mends the slip. */
export function takeBack(way: 'undo' | 'redo'): void {
  const { ledger, rater } = night()
  const last =
    rater === null ? undefined : way === 'undo' ? ledger.nextUndo(rater) : ledger.nextRedo(rater)
  if (!last) return tell(`There is nothing to ${way}.`)
  record(last.inverse)
  const changed = [...last.inverse.bounds, ...last.inverse.labels].find(({ episodeId }) =>
    ledger.episode(episodeId),
  )
  if (changed) goToEpisode(changed.episodeId, false)
  tell(
    `${way === 'undo' ? 'Undid' : 'Redid'} ${ACTION_NAMES[last.action]}${changed || last.inverse.bounds.length > 0 ? '' : ', of an episode that is no longer there'}.`,
  )
}
