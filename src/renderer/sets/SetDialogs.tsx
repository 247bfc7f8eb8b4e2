import { useState, type JSX } from 'react'
import { setTitle, type SetComparison, type SetSummary } from '../../core/sets/set'
import { MAX_NAME_LENGTH, counted } from '../../core/words'
import { ask, runJob } from '../shell/bridge'
import { Dialog, closeDialog } from '../shell/Dialog'
import { Checkbox, TextField } from '../shell/fields'
import { attempt } from '../shell/messages'
import { saveAs } from '../shell/save-as'
import { openMembers, type ListedMember } from './members'
import { refreshSets } from './store'

export function ExportSetDialog({ set }: { set: SetSummary }): JSX.Element {
  const [withoutOther, setWithoutOther] = useState(true)
  const run = (): Promise<void> =>
    saveAs('Name a new folder for the set', `set-${set.hash.slice(0, 8)}`, async (path) =>
      counted(
        (await runJob('Exporting the set', 'exportSet', path, set.id, { withoutOther })).clips,
        'clip',
      ),
    )
  return (
    <Dialog title="Export the set" submit={{ name: 'Export…', run }}>
      <p>
        A folder of clips, with labels, features, splits by patient, checksums and a data sheet. It
        holds no name, date or path.
      </p>
      <Checkbox
        label="Leave out the class Other, which may hold speech"
        checked={withoutOther}
        onChange={setWithoutOther}
      />
    </Dialog>
  )
}

export function ImportSetDialog(): JSX.Element {
  const [name, setName] = useState('')
  const run = async (): Promise<void> => {
    for (const path of await ask(
      'choosePaths',
      'Choose the folder with the labels.csv',
      'folder',
    )) {
      await refreshSets((await runJob('Importing the clips', 'importSet', name.trim(), path)).id)
    }
  }
  return (
    <Dialog
      title="Import clips as a set"
      submit={{ name: 'Choose the folder…', disabled: name.trim() === '', run }}
    >
      <p>
        The folder needs a labels.csv with the columns file, label and source. The source is the
        patient or the recording.
      </p>
      <TextField
        first
        label="The set’s name"
        maxLength={MAX_NAME_LENGTH}
        value={name}
        onChange={setName}
      />
    </Dialog>
  )
}

export function RemoveSetDialog({ set }: { set: SetSummary }): JSX.Element {
  const run = (): Promise<void> =>
    runJob('Removing the set', 'removeSet', set.id, true).then(() => refreshSets(null))
  return (
    <Dialog title="Remove this set?" submit={{ name: 'Remove the set', isDestructive: true, run }}>
      <p>{setTitle(set)} goes, with its clips. No night’s label changes. This cannot be undone.</p>
      <p className="muted">
        Its models go on working, but can no longer be tested again, nor show similar sounds.
      </p>
    </Dialog>
  )
}

export function ComparisonDialog({ comparison }: { comparison: SetComparison }): JSX.Element {
  const { before, after, added, removed, relabelled, reshaped, unchanged } = comparison
  const rows: [string, string, ListedMember[]][] = [
    ['Added', after.id, added],
    ['Removed', before.id, removed],
    ['Relabelled', after.id, relabelled.map((pair) => pair.after)],
    ['With other borders', after.id, reshaped.map((pair) => pair.after)],
  ]
  return (
    <Dialog title="Two sets compared">
      <p>
        From {setTitle(before)} to {setTitle(after)}.
      </p>
      <table className="compact">
        <tbody>
          {rows.map(([name, setId, members]) => (
            <tr key={name}>
              <th scope="row">{name}</th>
              <td className="number">{members.length.toLocaleString('en')}</td>
              <td className="number">
                <button
                  type="button"
                  disabled={members.length === 0}
                  onClick={() => {
                    closeDialog()
                    attempt(openMembers(setId, name, members))
                  }}
                >
                  Open
                </button>
              </td>
            </tr>
          ))}
          <tr>
            <th scope="row">Unchanged</th>
            <td className="number">{unchanged.toLocaleString('en')}</td>
            <td />
          </tr>
        </tbody>
      </table>
    </Dialog>
  )
}
