import type { JSX } from 'react'
import type { Action, Edit } from '../../core/labels/edit'
import { className, type ClassDefinition } from '../../core/model/classes'
import { toInterval } from '../../core/model/audio'
import { duration } from '../../core/time/interval'
import { useSettings } from '../shell/settings'

const VERBS: Record<Action, string> = {
  label: 'Labelled',
  accept: 'Accepted',
  bulk_accept: 'Accepted in bulk',
  clear: 'Cleared',
  unsure: 'Marked',
  note: 'Noted',
  adjudicate: 'Adjudicated',
  draw: 'Drew',
  resize: 'Resized',
  split: 'Split',
  merge: 'Merged',
  delete: 'Deleted',
  import: 'Imported',
  undo: 'Undid',
  redo: 'Redid',
}

/** An edit was made at a real moment, so this one time does go by the workstation's zone. */
const WHEN = new Intl.DateTimeFormat('en-GB', {
  day: 'numeric',
  month: 'short',
  hour: '2-digit',
  minute: '2-digit',
})

/** What an edit left of one episode. */
function outcome(
  { action, labels, bounds }: Edit,
  episodeId: string,
  labClasses: readonly ClassDefinition[],
): string {
  const label = labels.find((change) => change.episodeId === episodeId)
  const shape = bounds.find((change) => change.episodeId === episodeId)
  if (label && action === 'note') return label.note ? `“${label.note}”` : 'no note'
  return [
    shape && (shape.bounds ? `${duration(toInterval(shape.bounds)).toFixed(2)} s long` : 'gone'),
    label && (label.class === null ? 'no class' : className(label.class, labClasses)),
    label?.unsure && 'unsure',
    label?.blind && 'blind',
  ]
    .filter(Boolean)
    .join(', ')
}

export function History({
  episodeId,
  edits,
}: {
  episodeId: string
  edits: readonly Edit[]
}): JSX.Element {
  const labClasses = useSettings((settings) => settings.labClasses)
  return (
    <ol className="history" aria-label="History">
      {edits.toReversed().map((edit) => (
        <li key={edit.id}>
          <span>
            {VERBS[edit.action]}: {outcome(edit, episodeId, labClasses)}
          </span>
          <span className="muted">
            {edit.rater}, {WHEN.format(edit.atMs)}
          </span>
        </li>
      ))}
    </ol>
  )
}
