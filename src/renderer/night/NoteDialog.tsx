import { useState, type JSX } from 'react'
import { MAX_NOTE_LENGTH } from '../../core/labels/edit'
import { Dialog } from '../shell/Dialog'
import { TextField } from '../shell/fields'
import { ownLabel, setNote } from './labelling'
import { night } from './store'

export function NoteDialog({ episodeId }: { episodeId: string }): JSX.Element {
  const [text, setText] = useState(() => ownLabel(night(), episodeId).note)
  return (
    <Dialog
      title="Note on this episode"
      size="medium"
      submit={{ name: 'Save', run: () => setNote(episodeId, text.trim()) }}
    >
      <TextField
        first
        label="Note"
        placeholder="It goes into exports, so leave the patient’s name out"
        maxLength={MAX_NOTE_LENGTH}
        value={text}
        onChange={setText}
      />
    </Dialog>
  )
}
