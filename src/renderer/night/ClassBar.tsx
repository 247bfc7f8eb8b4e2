import type { JSX } from 'react'
import { allClasses } from '../../core/model/classes'
import { ActionButton } from '../shell/ActionButton'
import { runAction } from '../shell/actions'
import { useSettings } from '../shell/settings'
import { classKey, classStyle } from './ClassChip'
import { ownLabel } from './labelling'
import { useNight } from './store'

/** The keys that label: for the mouse, and as the legend of the colours. */
export function ClassBar(): JSX.Element {
  const labClasses = useSettings((settings) => settings.labClasses)
  const ownClass = useNight((night) => night.currentId && ownLabel(night, night.currentId).class)
  const isUnsure = useNight(
    (night) => night.currentId !== null && ownLabel(night, night.currentId).unsure,
  )
  const canAccept = useNight(
    ({ blindness, route }) => blindness === 'none' && route?.kind !== 'disputes',
  )
  return (
    <div className="class-bar" role="group" aria-label="Label">
      {canAccept && (
        <ActionButton action="accept" className="primary" showKey>
          Accept
        </ActionButton>
      )}
      {allClasses(labClasses).map(({ id, name, meaning }) => (
        <button
          key={id}
          className="class"
          style={classStyle(id)}
          title={meaning}
          aria-pressed={id === ownClass}
          onClick={({ shiftKey }) => runAction(`${shiftKey ? 'unsure' : 'label'}:${id}`)}
        >
          <span className="digit" aria-hidden>
            {classKey(id, labClasses)}
          </span>
          {name}
        </button>
      ))}
      <span className="spacer" />
      <ActionButton action="unsure" pressed={isUnsure} showKey>
        Unsure
      </ActionButton>
      <ActionButton action="note" showKey>
        Note
      </ActionButton>
      <ActionButton action="undo" icon="undo" />
      <ActionButton action="redo" icon="redo" />
    </div>
  )
}
