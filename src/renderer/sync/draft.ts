import { create } from 'zustand'
import { clamp } from '../../core/dsp/statistics'
import type { SyncDraft } from '../../core/time/adjust-sync'
import { duration, type Interval } from '../../core/time/interval'
import { toPsgTime, type SyncMap } from '../../core/time/sync-map'
import { reloadNight } from '../night/open'
import { night, onNightChange } from '../night/store'
import { ask } from '../shell/bridge'
import { tell } from '../shell/messages'

const CLOSE_UP_SECONDS = { least: 4, first: 120 }

/** The Sync screen's work. Nothing of it reaches the night until it is applied. */
interface Drafting {
  /** Null while the screen shows the sync in use. */
  draft: SyncDraft | null
  past: SyncDraft[]
  future: SyncDraft[]
  /** On the PSG axis. */
  closeUp: Interval
  /** The two halves of a pin: an audio time, and the PSG time that it belongs to. */
  soundMark: number | null
  psgMark: number | null
}

const FRESH: Drafting = {
  draft: null,
  past: [],
  future: [],
  closeUp: { start: 0, end: CLOSE_UP_SECONDS.first },
  soundMark: null,
  psgMark: null,
}

export const useDraft = create<Drafting>(() => FRESH)

onNightChange((open, before) => {
  if (open?.study.id === before?.study.id && open?.rater === before?.rater) return
  if (useDraft.getState().draft) tell('The changes to the sync were not applied, and are dropped.')
  useDraft.setState(FRESH)
})

function anchorsInUse(): SyncMap {
  return night().study.sync?.anchors ?? []
}

export function shownDraft(): SyncDraft {
  return useDraft.getState().draft ?? { anchors: anchorsInUse(), pinned: [] }
}

function unlessInUse(draft: SyncDraft): SyncDraft | null {
  return JSON.stringify(draft.anchors) === JSON.stringify(anchorsInUse()) ? null : draft
}

/** Null stands for a change that would turn a clock back. */
export function changeDraft(draft: SyncDraft | null): void {
  if (!draft) return tell('That would make one of the clocks run backwards.')
  useDraft.setState(({ past }) => ({ draft, past: [...past, shownDraft()], future: [] }))
}

export function takeBackDraft(way: 'undo' | 'redo'): void {
  const [from, to] = way === 'undo' ? (['past', 'future'] as const) : (['future', 'past'] as const)
  const state = useDraft.getState()
  const last = state[from].at(-1)
  if (last)
    useDraft.setState({
      draft: unlessInUse(last),
      [from]: state[from].slice(0, -1),
      [to]: [...state[to], shownDraft()],
    })
  else tell(`There is nothing to ${way}.`)
}

export function discardDraft(): void {
  useDraft.setState(({ past }) => ({ draft: null, past: [...past, shownDraft()], future: [] }))
}

/** Null goes back to what Stertor found. No label moves either way. */
export async function applySync(anchors: SyncMap | null): Promise<void> {
  if (!anchors) discardDraft()
  await ask('setManualSync', night().study.id, anchors)
  await reloadNight()
  useDraft.setState({ draft: null })
  tell(
    anchors
      ? 'The sync is applied, and the proposals follow it. No label moved.'
      : 'Back to what Stertor found. No label moved.',
  )
}

export function showCloseUp(centre: number, seconds = duration(useDraft.getState().closeUp)): void {
  const { psg, duration: soundSeconds } = night().study
  const { anchors } = shownDraft()
  const [first, last] = [
    Math.min(0, toPsgTime(anchors, 0)),
    Math.max(psg?.duration ?? 0, toPsgTime(anchors, soundSeconds)),
  ]
  const length = clamp(
    seconds,
    CLOSE_UP_SECONDS.least,
    Math.max(CLOSE_UP_SECONDS.least, last - first),
  )
  const start = clamp(centre - length / 2, first, Math.max(first, last - length))
  useDraft.setState({ closeUp: { start, end: start + length } })
}
