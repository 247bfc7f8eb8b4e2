import { Fragment, type JSX, type ReactNode } from 'react'
import { SaveFailure } from '../night/NightBar'
import { ActionButton } from '../shell/ActionButton'
import { DialogHost } from '../shell/Dialog'
import { Notice } from '../shell/fields'
import { Icon } from '../shell/Icon'
import { JobBars } from '../shell/JobBars'
import { MessageList } from '../shell/MessageList'
import { attempt } from '../shell/messages'
import { openLibrary, useUpkeep } from './store'
import './upkeep.css'

/** Shows its children, or else why the library cannot be opened and the ways out. */
export function LibraryGate({ children }: { children: ReactNode }): JSX.Element {
  const { failure, isDamaged, opening } = useUpkeep()
  if (failure === null) return <Fragment key={opening}>{children}</Fragment>
  return (
    <div className="app">
      <header className="top-bar">
        <span className="logo">
          <Icon name="wave" />
        </span>
        <h1>Stertor</h1>
      </header>
      <main className="page">
        <div className="blank-state unopened">
          <h2>The library cannot be opened</h2>
          <Notice tone="fault">
            <p role="alert">{failure}</p>
          </Notice>
          <div className="row">
            {isDamaged && (
              <>
                <ActionButton action="recover" className="primary large">
                  Go back to the last good backup…
                </ActionButton>
                <ActionButton action="restore" className="large">
                  Restore a full backup…
                </ActionButton>
              </>
            )}
            <button
              className={isDamaged ? 'large' : 'primary large'}
              onClick={() => attempt(openLibrary())}
            >
              Try again
            </button>
          </div>
        </div>
      </main>
      <SaveFailure />
      <JobBars />
      <MessageList />
      <DialogHost />
    </div>
  )
}
