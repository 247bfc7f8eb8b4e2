import { DAMAGED_DATABASE, describeBackup, describeCheck } from '../../core/model/upkeep'
import type { ActionGroup } from '../shell/actions'
import { ask, runJob } from '../shell/bridge'
import { openDialog } from '../shell/Dialog'
import { fileName } from '../shell/fields'
import { tell } from '../shell/messages'
import { FindingsDialog, RecoveryDialog, RestoreDialog } from './dialogs'
import { useUpkeep } from './store'

async function offerRecovery(): Promise<void> {
  openDialog(<RecoveryDialog recovery={await runJob('Looking for a backup', 'planRecovery')} />)
}

async function check(): Promise<void> {
  const checked = await runJob('Checking the library', 'checkLibrary')
  if (checked.damage.some(({ why }) => why === DAMAGED_DATABASE)) {
    useUpkeep.setState({ isDamaged: true })
    return offerRecovery()
  }
  const title = checked.damage.length === 0 ? 'The library is whole' : 'The library is damaged'
  openDialog(<FindingsDialog {...checked} title={title} lines={[describeCheck(checked)]} />)
}

async function backUp(): Promise<void> {
  // Sweden writes its dates as they sort.
  const name = `Stertor-backup-${new Date().toLocaleDateString('sv')}`
  const path = await ask('chooseSavePath', 'Name a folder for the backup, on another drive', name)
  if (path === null) return
  const backup = await runJob('Backing up', 'exportBackup', path)
  const line = `Backed up ${describeBackup(backup)}, to ${fileName(path)}.`
  if (backup.damage.length === 0) return tell(line)
  const title = 'The backup is made, but the library is damaged'
  openDialog(<FindingsDialog title={title} lines={[line]} damage={backup.damage} />)
}

export const UPKEEP_ACTIONS: ActionGroup = {
  menu: 'File',
  title: 'Backups',
  actions: () => [
    { id: 'back-up', name: 'Back up the library…', run: backUp },
    { id: 'restore', name: 'Restore a full backup…', run: () => openDialog(<RestoreDialog />) },
    { id: 'check-library', name: 'Check the library', run: check },
    {
      id: 'recover',
      name: 'Go back to the last good backup…',
      when: () => useUpkeep.getState().isDamaged,
      run: offerRecovery,
    },
  ],
}
