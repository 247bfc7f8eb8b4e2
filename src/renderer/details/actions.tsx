import { counted } from '../../core/words'
import { closeNight } from '../night/open'
import { night, nightIfOpen } from '../night/store'
import type { ActionGroup } from '../shell/actions'
import { ask } from '../shell/bridge'
import { Dialog, openDialog } from '../shell/Dialog'
import { proposeAttaching } from '../studies/importing'
import { refreshStudies } from '../studies/store'

async function attach(): Promise<void> {
  await proposeAttaching(
    night().study.id,
    await ask('choosePaths', 'Choose an EDF, a scoring or both', 'files'),
  )
}

function confirmRemoval(): void {
  const { study, decided } = night()
  const run = async (): Promise<void> => {
    closeNight()
    await ask('removeStudy', study.id)
    await refreshStudies()
  }
  openDialog(
    <Dialog
      title="Remove this night?"
      submit={{ name: 'Remove the night', isDestructive: true, run }}
    >
      <p>
        The library’s copy of {study.patient}’s night goes, with{' '}
        {counted(decided.size, 'labelled episode')} and every rater’s history. This cannot be
        undone.
      </p>
      <p className="muted">
        Training sets keep their clips of it, and your own files stay where they are. To keep the
        labels, save a bundle first.
      </p>
    </Dialog>,
  )
}

export const DETAILS_ACTIONS: ActionGroup = {
  menu: 'File',
  title: 'This night’s files',
  actions: () => [
    {
      id: 'attach',
      name: 'Add or replace the PSG or scoring…',
      when: () => (nightIfOpen()?.blindness ?? 'psg') !== 'psg',
      run: attach,
    },
    // A blind rater cannot see whose work would go.
    {
      id: 'remove',
      name: 'Remove this night…',
      when: () => nightIfOpen()?.blindness === 'none',
      run: confirmRemoval,
    },
  ],
}
