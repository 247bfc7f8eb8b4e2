import { pin, slide } from '../../core/time/adjust-sync'
import { duration, midpoint } from '../../core/time/interval'
import { toPsgTime } from '../../core/time/sync-map'
import { isOn, night } from '../night/store'
import type { ActionGroup } from '../shell/actions'
import { tell } from '../shell/messages'
import {
  applySync,
  changeDraft,
  discardDraft,
  showCloseUp,
  shownDraft,
  takeBackDraft,
  useDraft,
} from './draft'

const SLIDE_SHARE = 1 / 500

const canSync = (): boolean => isOn('sync') && night().study.sync !== null

function pinMarks(): void {
  const { soundMark, psgMark } = useDraft.getState()
  if (soundMark === null || psgMark === null)
    return tell('Click a sound, and the moment of the PSG that it belongs to.')
  changeDraft(pin(shownDraft(), { audio: soundMark, psg: psgMark }))
  useDraft.setState({ soundMark: null, psgMark: null })
  showCloseUp(psgMark)
}

function applyShown(): Promise<void> | void {
  const { psg, sync, duration: seconds } = night().study
  const { anchors } = shownDraft()
  if (!useDraft.getState().draft && sync?.status === 'synced') return tell('Nothing has changed.')
  if (psg && (toPsgTime(anchors, 0) >= psg.duration || toPsgTime(anchors, seconds) <= 0)) {
    return tell('That puts all of the sound outside the PSG, so it was not applied.')
  }
  return applySync(anchors)
}

export function moveCloseUp(share: number, zoom = 1): void {
  const { closeUp } = useDraft.getState()
  showCloseUp(midpoint(closeUp) + share * duration(closeUp), zoom * duration(closeUp))
}

function slideSound(direction: number): void {
  changeDraft(slide(shownDraft(), direction * SLIDE_SHARE * duration(useDraft.getState().closeUp)))
}

export const SYNC_EDIT_ACTIONS: ActionGroup = {
  menu: 'Edit',
  title: 'Sync',
  hint: 'Drag the sound to slide it. On an anchor, ↑ and ↓ move it, and Delete takes it away.',
  when: canSync,
  actions: () => [
    { id: 'sync-undo', name: 'Undo', keys: ['Mod+Z'], run: () => takeBackDraft('undo') },
    {
      id: 'sync-redo',
      name: 'Redo',
      keys: ['Mod+Shift+Z', 'Mod+Y'],
      run: () => takeBackDraft('redo'),
    },
    {
      id: 'sync-earlier',
      name: 'Slide the sound earlier',
      keys: ['Shift+ArrowLeft'],
      repeats: true,
      run: () => slideSound(-1),
    },
    {
      id: 'sync-later',
      name: 'Slide the sound later',
      keys: ['Shift+ArrowRight'],
      repeats: true,
      run: () => slideSound(1),
    },
    { id: 'sync-pin', name: 'Pin the sound to the PSG’s moment', keys: ['P'], run: pinMarks },
    {
      id: 'sync-apply',
      name: 'Apply this sync',
      keys: ['Mod+Enter'],
      run: applyShown,
    },
    { id: 'sync-discard', name: 'Discard the changes', run: discardDraft },
    { id: 'sync-automatic', name: 'Back to the automatic sync', run: () => applySync(null) },
  ],
}

export const SYNC_VIEW_ACTIONS: ActionGroup = {
  menu: 'View',
  title: 'Close-up',
  when: canSync,
  actions: () => [
    {
      id: 'close-up-back',
      name: 'Earlier',
      keys: ['ArrowLeft', 'PageUp'],
      repeats: true,
      run: () => moveCloseUp(-0.5),
    },
    {
      id: 'close-up-forward',
      name: 'Later',
      keys: ['ArrowRight', 'PageDown'],
      repeats: true,
      run: () => moveCloseUp(0.5),
    },
    {
      id: 'close-up-in',
      name: 'Zoom in',
      keys: ['ArrowUp', '+'],
      repeats: true,
      run: () => moveCloseUp(0, 1 / 2),
    },
    {
      id: 'close-up-out',
      name: 'Zoom out',
      keys: ['ArrowDown', '-'],
      repeats: true,
      run: () => moveCloseUp(0, 2),
    },
  ],
}
