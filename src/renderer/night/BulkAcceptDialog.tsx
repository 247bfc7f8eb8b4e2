import type { JSX } from 'react'
import { SPOT_CHECK_SIZE, wilsonInterval } from '../../core/review/spot-check'
import { counted } from '../../core/words'
import { Dialog, closeDialog } from '../shell/Dialog'
import { Notice } from '../shell/fields'
import { tell } from '../shell/messages'
import { confidentIds } from './advice'
import { acceptProposals } from './labelling'
import { leaveRoute, startSpotCheck } from './routes'
import { night, shownLabel } from './store'

/** Above this share of errors, accepting unheard would spoil a training set. */
const HIGH_ERROR_SHARE = 0.1

function percent(share: number): string {
  return `${Math.round(100 * share)}%`
}

function checkMore(): void {
  closeDialog()
  startSpotCheck()
}

/** The spot check's result, and the choice that it informs. */
export function BulkAcceptDialog({ checkedIds }: { checkedIds: readonly string[] }): JSX.Element {
  const open = night()
  const errors = checkedIds.filter(
    (id) =>
      shownLabel(open, id)?.class !== open.advice.get(id)?.suggestion.class ||
      !open.ledger.episode(id),
  ).length
  const [low, high] = wilsonInterval(errors, checkedIds.length)
  const ids = confidentIds(open)
  const doubtful = open.doubtful.filter((id) => !open.decided.has(id)).length
  const run = (): void => {
    leaveRoute()
    if (acceptProposals(ids, true))
      tell(`Accepted ${counted(ids.length, 'proposal')}. One undo takes them all back.`)
  }
  return (
    <Dialog
      isCautious
      title="The spot check’s result"
      cancelName={ids.length > 0 ? 'Not now' : 'Close'}
      submit={
        ids.length > 0 ? { name: `Accept ${counted(ids.length, 'proposal')}`, run } : undefined
      }
    >
      <p className="figure">
        <strong>
          {errors} of {checkedIds.length} wrong
        </strong>{' '}
        <span className="muted">
          {percent(errors / checkedIds.length)}; 95% interval {percent(low)} to {percent(high)}
        </span>
      </p>
      {ids.length === 0 ? (
        <p>The check took in every confident proposal, so none is left to accept.</p>
      ) : (
        <p>
          Of the other {counted(ids.length, 'confident proposal')}, expect between{' '}
          {Math.floor(low * ids.length)} and {Math.ceil(high * ids.length)} to be wrong. They will
          be recorded as accepted in bulk, and not as heard.
        </p>
      )}
      {errors / checkedIds.length > HIGH_ERROR_SHARE && (
        <Notice>
          <p>That is a high rate. Look at the sync and the contact sheet before you accept.</p>
        </Notice>
      )}
      {ids.length > 0 && (
        <div className="row">
          <button type="button" onClick={checkMore}>
            Check {Math.min(ids.length, SPOT_CHECK_SIZE)} more
          </button>
          <small>They add to this sample.</small>
        </div>
      )}
      {doubtful > 0 && (
        <small>The review queue keeps its {counted(doubtful, 'doubtful proposal')}.</small>
      )}
    </Dialog>
  )
}
