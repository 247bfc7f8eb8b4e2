import { useState, type DragEvent, type JSX, type ReactNode } from 'react'
import { nightIfOpen } from '../night/store'
import { bridge } from '../shell/bridge'
import { isDialogOpen } from '../shell/Dialog'
import { Icon } from '../shell/Icon'
import { attempt } from '../shell/messages'
import { proposeAttaching, proposeImport } from './importing'

/** Files dropped on a night's Details are added to that night. Anywhere else they are new nights. */
function nightToAttachTo(): string | undefined {
  const night = nightIfOpen()
  return night?.screen === 'details' && night.blindness !== 'psg' ? night.study.id : undefined
}

export function DropZone({ children }: { children: ReactNode }): JSX.Element {
  const [isOver, setOver] = useState(false)
  const onDragOver = (event: DragEvent): void => {
    if (!event.dataTransfer.types.includes('Files') || isDialogOpen()) return
    event.preventDefault()
    setOver(true)
  }
  const onDrop = (event: DragEvent): void => {
    event.preventDefault()
    setOver(false)
    const paths = [...event.dataTransfer.files].map((file) => bridge.pathOf(file)).filter(Boolean)
    const studyId = nightToAttachTo()
    attempt(studyId ? proposeAttaching(studyId, paths) : proposeImport(paths))
  }
  return (
    <div
      className="app"
      onDragOver={onDragOver}
      onDrop={onDrop}
      onDragLeave={(event) => event.relatedTarget ?? setOver(false)}
    >
      {children}
      {isOver && (
        <div className="drop-cover">
          <Icon name="drop" />
          {nightToAttachTo()
            ? 'Drop to add to this night'
            : 'Drop to see what Stertor makes of these'}
        </div>
      )}
    </div>
  )
}
