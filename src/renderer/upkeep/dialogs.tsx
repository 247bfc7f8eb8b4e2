import { useState, type JSX } from 'react'
import {
  describeBackup,
  formatMoment,
  recoveryLines,
  type Backup,
  type Damage,
  type Recovery,
  type Restored,
} from '../../core/model/upkeep'
import { counted } from '../../core/words'
import { ask, runJob, useJobs } from '../shell/bridge'
import { Dialog, openDialog } from '../shell/Dialog'
import { Choices, Notice, Warnings } from '../shell/fields'
import { replacingLibrary, useUpkeep } from './store'
import './upkeep.css'

const SHOWN_DAMAGE = 20

interface FindingsProps {
  title: string
  lines: readonly string[]
  damage?: readonly Damage[]
  warnings?: readonly string[]
}

export function FindingsDialog(props: FindingsProps): JSX.Element {
  const { title, lines, damage = [], warnings = [] } = props
  return (
    <Dialog title={title} size="medium">
      {lines.map((line) => (
        <p key={line} className="with-path">
          {line}
        </p>
      ))}
      {damage.slice(0, SHOWN_DAMAGE).map(({ path, of, why }) => (
        <Notice key={`${path} ${of}`} tone="fault">
          <div>
            <p>
              <strong>{of === null ? 'A file' : `Part of ${of}`}:</strong> {why}
            </p>
            <small>{path}</small>
          </div>
        </Notice>
      ))}
      {damage.length > SHOWN_DAMAGE && (
        <p>
          And {counted(damage.length - SHOWN_DAMAGE, 'other place')}, which{' '}
          <code>stertor check</code> lists.
        </p>
      )}
      <Warnings warnings={warnings} />
    </Dialog>
  )
}

const BUSY = 'Other work is running in this library. Wait for it, or cancel it.'

function useIsBusy(): boolean {
  return useJobs(({ jobs }) => jobs.length > 0)
}

function showRestored({ folder, backup, setAside }: Restored, isInPlace: boolean): void {
  const lines = [
    `Restored the backup of ${formatMoment(backup.madeMs)}: ${describeBackup(backup)}.`,
    ...(setAside ? [`What was here before is now in ${setAside}.`] : []),
    ...(isInPlace ? [] : [`To work in it, start Stertor with --library "${folder}".`]),
  ]
  openDialog(<FindingsDialog title="The backup is restored" lines={lines} damage={backup.damage} />)
}

function ReplaceDialog({ backup }: { backup: Backup }): JSX.Element {
  const replace = (): Promise<Restored> => runJob('Restoring', 'restoreInPlace', backup.folder)
  const run = async (): Promise<void> => showRestored(await replacingLibrary(replace), true)
  return (
    <Dialog
      title={`Go back to ${formatMoment(backup.madeMs)}?`}
      isCautious
      submit={{ name: 'Restore', isDestructive: true, run }}
    >
      <p>The backup holds {describeBackup(backup)}.</p>
      <p>
        Nights and labels that came after it leave the library. They are set aside in its folder,
        with all else that is here now.
      </p>
    </Dialog>
  )
}

async function restore(where: 'new' | 'here'): Promise<void> {
  const from = (await ask('choosePaths', 'Choose the backup’s folder', 'folder')).at(0)
  if (from === undefined) return
  if (where === 'here')
    return openDialog(<ReplaceDialog backup={await runJob(null, 'readBackup', from)} />)
  const path = await ask('chooseSavePath', 'Name a folder for the new library', 'Stertor-library')
  if (path !== null) showRestored(await runJob('Restoring', 'exportRestored', path, from), false)
}

export function RestoreDialog(): JSX.Element {
  const isUnopened = useUpkeep(({ failure }) => failure !== null)
  const [where, setWhere] = useState<'new' | 'here'>(isUnopened ? 'here' : 'new')
  const isBlocked = useIsBusy() && where === 'here'
  return (
    <Dialog
      title="Restore a full backup"
      submit={{ name: 'Choose the backup…', disabled: isBlocked, run: () => restore(where) }}
    >
      <Choices
        label="Restore it"
        value={where}
        onChange={setWhere}
        options={[
          ['new', 'As a new library', 'In a folder of your choice. This library stays as it is.'],
          ['here', 'In place of this library', 'All that is here now is set aside, not deleted.'],
        ]}
      />
      <Warnings warnings={isBlocked ? [BUSY] : []} />
    </Dialog>
  )
}

async function recover(): Promise<void> {
  const recovered = await replacingLibrary(() => runJob('Recovering', 'recoverLibrary'))
  const lines = [...recoveryLines(recovered), `The damaged database is in ${recovered.setAside}.`]
  openDialog(<FindingsDialog title="The library works again" lines={lines} />)
}

export function RecoveryDialog({ recovery }: { recovery: Recovery }): JSX.Element {
  const isBusy = useIsBusy()
  const [first, ...rest] = recoveryLines(recovery)
  const name = recovery.backup ? 'Go back to the backup' : 'Keep what was rescued'
  return (
    <Dialog
      title="The library’s database is damaged"
      size="medium"
      isCautious
      cancelName="Not now"
      submit={{ name, disabled: isBusy, run: recover }}
    >
      <p>{first}</p>
      <ul className="outcomes">
        {rest.map((line) => (
          <li key={line}>{line}</li>
        ))}
      </ul>
      <p className="muted">The damaged database is set aside as it is, and no sound is deleted.</p>
      <Warnings warnings={isBusy ? [BUSY] : []} />
    </Dialog>
  )
}
