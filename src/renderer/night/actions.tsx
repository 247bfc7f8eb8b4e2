import { allClasses } from '../../core/model/classes'
import type { Listening } from '../../core/model/settings'
import type { Action, ActionGroup } from '../shell/actions'
import { openDialog } from '../shell/Dialog'
import { tell } from '../shell/messages'
import { useSettings } from '../shell/settings'
import { BulkAcceptDialog } from './BulkAcceptDialog'
import { classKey } from './ClassChip'
import { exportAudit } from './exchange'
import { BundleDialog, ExportDialog, ImportLabelsDialog } from './ExchangeDialogs'
import { accept, clearLabel, label, toggleUnsure } from './labelling'
import {
  changeListening,
  changeSpeed,
  nextSpeed,
  playCurrent,
  playOn,
  togglePlaying,
} from './listening'
import { SCREEN_NAMES } from './NightBar'
import { NoteDialog } from './NoteDialog'
import { closeNight, showScreen } from './open'
import { takeBack } from './record'
import { isDone, startSpotCheck } from './routes'
import { isOn, night, nightIfOpen, screensFor } from './store'

const isOpen = (): boolean => nightIfOpen() !== null
export const seesAll = (): boolean => nightIfOpen()?.blindness === 'none'
const isLabelling = (): boolean => isOn('workbench', 'sheet')

export const NIGHT_FILE_ACTIONS: ActionGroup = {
  menu: 'File',
  title: 'This night',
  when: isOpen,
  actions: () => [
    {
      id: 'export',
      name: 'Export the labels…',
      keys: ['Mod+E'],
      // An export holds the proposals.
      when: seesAll,
      run: () => openDialog(<ExportDialog />),
    },
    { id: 'import-labels', name: 'Import labels…', run: () => openDialog(<ImportLabelsDialog />) },
    { id: 'audit', name: 'Export the audit trail…', when: seesAll, run: exportAudit },
    { id: 'bundle', name: 'Save a bundle…', run: () => openDialog(<BundleDialog />) },
    { id: 'studies', name: 'Close the night', keys: ['Mod+W'], run: closeNight },
  ],
}

export const SCREEN_ACTIONS: ActionGroup = {
  menu: 'View',
  title: 'Screens',
  actions: () =>
    screensFor({ blindness: 'none' }).map((screen, i) => ({
      id: `screen:${screen}`,
      name: SCREEN_NAMES[screen],
      keys: [`Mod+${i + 1}`],
      when: () => isOpen() && screensFor(night()).includes(screen),
      run: () => showScreen(screen),
    })),
}

function classActions(): Action[] {
  const { labClasses } = useSettings.getState()
  return allClasses(labClasses).flatMap(({ id, name }) => {
    const key = classKey(id, labClasses)
    return [
      { id: `label:${id}`, name, keys: key ? [key] : undefined, run: () => label(id, false) },
      {
        id: `unsure:${id}`,
        name: `${name}, unsure`,
        keys: key ? [key.replace(/\d$/, 'Shift+$&')] : undefined,
        isVariant: true,
        run: () => label(id, true),
      },
    ]
  })
}

function editNote(): void {
  const { currentId } = night()
  if (currentId) openDialog(<NoteDialog episodeId={currentId} />)
  else tell('Choose an episode first.')
}

/** Leads through the spot check first, and offers the acceptance only with its result. */
function bulkAccept(): void {
  const { spotChecked, route } = night()
  if (spotChecked.length > 0 && spotChecked.every((id) => isDone(night(), 'spot_check', id)))
    return openDialog(<BulkAcceptDialog checkedIds={spotChecked} />)
  if (route?.kind === 'spot_check') tell('Decide each episode of the spot check first.')
  startSpotCheck()
}

export const CLASS_ACTIONS: ActionGroup = {
  menu: 'Label',
  title: 'Label and move on',
  hint: 'Shift with a digit labels as unsure.',
  when: isLabelling,
  actions: () => [
    { id: 'accept', name: 'Accept the proposal', keys: ['Enter'], run: accept },
    ...classActions(),
  ],
}

export const LABEL_ACTIONS: ActionGroup = {
  menu: 'Label',
  title: 'Labels',
  when: isLabelling,
  actions: () => [
    { id: 'unsure', name: 'Unsure, or sure again', keys: ['U'], run: toggleUnsure },
    { id: 'note', name: 'Note…', keys: ['N'], run: editNote },
    { id: 'clear', name: 'Clear the label', keys: ['Backspace'], run: clearLabel },
    {
      id: 'bulk-accept',
      name: 'Spot check, then accept the rest',
      keys: ['B'],
      when: () => isLabelling() && seesAll(),
      run: bulkAccept,
    },
  ],
}

export const UNDO_ACTIONS: ActionGroup = {
  menu: 'Edit',
  title: 'Undo',
  when: isLabelling,
  actions: () => [
    { id: 'undo', name: 'Undo', keys: ['Mod+Z'], run: () => takeBack('undo') },
    { id: 'redo', name: 'Redo', keys: ['Mod+Shift+Z', 'Mod+Y'], run: () => takeBack('redo') },
  ],
}

export type ListeningSwitch = Exclude<keyof Listening, 'speed'>

function toggle(id: ListeningSwitch, name: string, key: string): Action {
  return {
    id,
    name,
    keys: [key],
    run: () => changeListening({ [id]: !useSettings.getState().listening[id] }),
  }
}

export const LISTEN_ACTIONS: ActionGroup = {
  menu: 'Listen',
  title: 'Listen',
  when: isLabelling,
  actions: () => [
    { id: 'play', name: 'Play or stop', keys: ['Space'], run: () => togglePlaying(playCurrent) },
    {
      id: 'play-on',
      name: 'Play on from the cursor',
      keys: ['Shift+Space'],
      when: () => isOn('workbench'),
      run: () => togglePlaying(playOn),
    },
    toggle('autoplay', 'Play on arrival', 'P'),
    toggle('context', 'With its context', 'C'),
    toggle('loop', 'Loop', 'L'),
    toggle('levelled', 'Level the loudness', 'V'),
    toggle('denoised', 'Reduce the noise', 'R'),
    { id: 'next-speed', name: 'Next speed', run: nextSpeed },
    { id: 'slower', name: 'Slower', keys: ['Mod+ArrowDown'], run: () => changeSpeed(-1) },
    { id: 'faster', name: 'Faster', keys: ['Mod+ArrowUp'], run: () => changeSpeed(1) },
  ],
}
