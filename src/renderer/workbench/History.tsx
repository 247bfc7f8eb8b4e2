import type { JSX } from 'react'
import { inEditOrder, type Action, type Edit } from '../../core/labels/edit'
import type { Ledger } from '../../core/labels/ledger'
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
  undo: 'Undone, back to',
  redo: 'Done again',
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
    shape &&
      (shape.bounds ? `${duration(toInterval(shape.bounds)).toFixed(2)} s long` : 'no episode'),
    label && (label.class === null ? 'no class' : className(label.class, labClasses)),
    label?.unsure && 'unsure',
    label?.blind && 'blind',
  ]
    .filter(Boolean)
    .join(', ')
}

/** The newest first, with the edits of any episode that has been joined to this one. */
export function History({
  ledger,
  episodeId,
}: {
  ledger: Ledger
  episodeId: string
}): JSX.Element | null {
  const labClasses = useSettings((settings) => settings.labClasses)
  const steps = [...ledger.partsOf(episodeId), episodeId].flatMap((id) =>
    ledger.history(id).map((edit) => [edit, id] as const),
  )
  if (steps.length === 0) return null
  return (
    <ol className="history" aria-label="History">
      {[...new Map(steps)]
        .sort(([a], [b]) => inEditOrder(b, a))
        .map(([edit, id]) => (
          <li key={edit.id}>
            <span>
              {VERBS[edit.action]}: {outcome(edit, id, labClasses)}
            </span>
            <span className="muted">
              {edit.rater}, {WHEN.format(edit.atMs)}
            </span>
          </li>
        ))}
    </ol>
  )
}
