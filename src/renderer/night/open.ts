import { Ledger } from '../../core/labels/ledger'
import { STAGES, type StageInterval } from '../../core/model/psg'
import type { OpenStudy } from '../../core/model/study'
import { disagreementsIn } from '../../core/night/disagreements'
import { nightClock } from '../../core/night/night-clock'
import { byStart, joinNear } from '../../core/time/interval'
import { allOntoAudioAxis } from '../../core/time/sync-map'
import { runAction } from '../shell/actions'
import { ask } from '../shell/bridge'
import { dropNotices } from '../shell/messages'
import { changeSettings, useSettings } from '../shell/settings'
import { adviceFor, decidedIn } from './advice'
import { stopPlaying } from './player'
import { unsavedEdits, useSaving } from './saving'
import {
  nightIfOpen,
  screensFor,
  setNight,
  updateNight,
  night,
  type Night,
  type Screen,
} from './store'
import { forgetSelection, resetView, reveal, setCursor } from './view'

type Contents = Omit<Night, 'screen' | 'currentId' | 'route' | 'spotChecked'>

function runsOf(epochs: readonly StageInterval[]): StageInterval[] {
  return STAGES.flatMap((stage) =>
    joinNear(
      epochs.filter((epoch) => epoch.stage === stage),
      0.1,
    ).map((run) => ({ ...run, stage })),
  ).sort(byStart)
}

function contentsOf(
  { study, episodes, edits }: OpenStudy,
  as: Pick<Night, 'rater' | 'blindness' | 'modelProposals'>,
): Contents {
  const stored = new Set(edits.map(({ id }) => id))
  const unsaved = unsavedEdits(study.id).filter(
    ({ id, rater }) => !stored.has(id) && (as.blindness === 'none' || rater === as.rater),
  )
  const ledger = new Ledger(episodes, [...edits, ...unsaved])
  const { psg, sync } = study
  return {
    ...as,
    ...adviceFor({ study, ledger, ...as }),
    study,
    ledger,
    clock: nightClock(study),
    events: psg && sync ? allOntoAudioAxis(sync.anchors, psg.events).sort(byStart) : [],
    stages: psg && sync ? allOntoAudioAxis(sync.anchors, runsOf(psg.stages)) : [],
    disagreements: as.blindness === 'none' ? disagreementsIn(study) : [],
    decided: decidedIn(ledger),
  }
}

async function load(id: string): Promise<Contents> {
  const { rater, blindness } = useSettings.getState()
  const { count } = useSaving.getState()
  const [open, modelProposals] = await Promise.all([
    ask('openStudy', id, rater ?? '', blindness),
    blindness === 'none' ? ask('readModelProposals', id) : null,
  ])
  // A key pressed meanwhile made an edit that this answer lacks, or changed the rater.
  const now = useSettings.getState()
  return count === useSaving.getState().count && rater === now.rater && blindness === now.blindness
    ? contentsOf(open, { rater, blindness, modelProposals })
    : load(id)
}

/** Opens where the work stopped: at the first episode without a class after the rater's last edit. */
export async function openNight(id: string): Promise<void> {
  const contents = await load(id)
  const { study, ledger, decided, rater } = contents
  const last = rater === null ? undefined : ledger.nextUndo(rater)?.inverse.labels.at(-1)
  const from = (last && ledger.episode(last.episodeId)?.start) ?? 0
  const open = ledger.episodes.filter((episode) => !decided.has(episode.id))
  const first = open.find(({ start }) => start >= from) ?? open.at(0) ?? ledger.episodes.at(0)

  stopPlaying()
  resetView(study.duration)
  if (first) {
    setCursor(first.start)
    reveal(first)
  }
  setNight({
    ...contents,
    screen: 'workbench',
    currentId: first?.id ?? null,
    route: null,
    spotChecked: [],
  })
  if (rater === null) runAction('rater')
}

/** Reads the open night again, and keeps the place in it. */
export async function reloadNight(): Promise<void> {
  const id = nightIfOpen()?.study.id
  if (id === undefined) return
  const contents = await load(id)
  const before = nightIfOpen()
  if (before?.study.id !== id) return
  setNight({ ...before, ...contents })
}

/** Holds from the very next key. What the new rater may see follows in a moment. */
export function changeRater(as: Pick<Night, 'rater' | 'blindness'>): Promise<void> {
  const before = nightIfOpen()
  changeSettings(as)
  forgetSelection()
  if (before)
    updateNight({
      ...as,
      route: null,
      spotChecked: [],
      screen: screensFor(as).includes(before.screen) ? before.screen : 'workbench',
    })
  return reloadNight()
}

export function closeNight(): void {
  dropNotices()
  stopPlaying()
  setNight(null)
}

export function showScreen(screen: Screen): void {
  const { route, screen: before } = night()
  if (screen === before) return
  stopPlaying()
  updateNight({ screen, route: route?.kind === 'sheet' ? null : route })
}
