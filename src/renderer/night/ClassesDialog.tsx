import { useState, type JSX } from 'react'
import { fold } from '../../core/formats/fold'
import { allClasses } from '../../core/model/classes'
import { Dialog } from '../shell/Dialog'
import { Notice, TextField } from '../shell/fields'
import { changeSettings, useSettings } from '../shell/settings'
import { ClassChip, classKey } from './ClassChip'

const MAX_CLASS_NAME_LENGTH = 30

export function ClassesDialog(): JSX.Element {
  const labClasses = useSettings((settings) => settings.labClasses)
  const [name, setName] = useState('')
  const [meaning, setMeaning] = useState('')
  const id = fold(name)
    .replace(/[^\p{L}\p{N}]+/gu, '_')
    .replace(/^_|_$/g, '')
  const isTaken = allClasses(labClasses).some((known) => known.id === id)
  const run = (): void => {
    changeSettings({
      labClasses: [...labClasses, { id, name: name.trim(), meaning: meaning.trim() }],
    })
  }
  return (
    <Dialog
      title="Classes"
      size="medium"
      submit={{ name: 'Add the class', disabled: id === '' || isTaken, run }}
    >
      <table className="compact">
        <thead>
          <tr>
            <th>Key</th>
            <th>Class</th>
            <th>Meaning</th>
            <th>In files</th>
          </tr>
        </thead>
        <tbody>
          {allClasses(labClasses).map((known) => (
            <tr key={known.id}>
              <td>
                <kbd>{classKey(known.id, labClasses) ?? '–'}</kbd>
              </td>
              <td>
                <ClassChip id={known.id} />
              </td>
              <td>{known.meaning}</td>
              <td className="muted">{known.id}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <div className="row new-class">
        <TextField
          first
          label="A class of your lab’s own"
          placeholder="Such as Stridor"
          maxLength={MAX_CLASS_NAME_LENGTH}
          value={name}
          onChange={setName}
        />
        <TextField label="Its meaning" maxLength={200} value={meaning} onChange={setMeaning} />
      </div>
      {isTaken ? (
        <Notice>
          <p>There is already a class of that name.</p>
        </Notice>
      ) : (
        <small>A class stays once it is added, since labels and exports name it.</small>
      )}
    </Dialog>
  )
}
