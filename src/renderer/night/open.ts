import { Ledger } from '../../core/labels/ledger'
import type { OpenStudy } from '../../core/model/study'
import { disagreementsIn } from '../../core/night/disagreements'
import { nightClock } from '../../core/night/night-clock'
import { byStart } from '../../core/time/interval'
import { allOntoAudioAxis } from '../../core/time/sync-map'
import { runAction } from '../shell/actions'
import { ask } from '../shell/bridge'
import { useSettings } from '../shell/settings'
import { adviceFor } from './advice'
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
import { resetView, reveal, setCursor } from './view'

type Contents = Omit<Night, 'screen' | 'currentId' | 'route'>

function contentsOf(
  { study, episodes, edits }: OpenStudy,
  as: Pick<Night, 'rater' | 'blindness'>,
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
    stages: psg && sync ? allOntoAudioAxis(sync.anchors, psg.stages) : [],
    disagreements: as.blindness === 'none' ? disagreementsIn(study) : [],
    decided: new Set(ledger.episodes.flatMap(({ id }) => (ledger.verdict(id) ? [id] : []))),
  }
}

async function load(id: string): Promise<Contents> {
  const { rater, blindness } = useSettings.getState()
  const { count } = useSaving.getState()
  const open = await ask('openStudy', id, rater ?? '', blindness)
  // A key pressed meanwhile made an edit that this answer lacks.
  return count === useSaving.getState().count ? contentsOf(open, { rater, blindness }) : load(id)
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
  setNight({ ...contents, screen: 'workbench', currentId: first?.id ?? null, route: null })
  if (rater === null) runAction('rater')
}

/** Reads the open night again, and keeps the place in it. */
export async function reloadNight(): Promise<void> {
  const id = nightIfOpen()?.study.id
  if (id === undefined) return
  const contents = await load(id)
  const before = nightIfOpen()
  if (before?.study.id !== id) return
  const isSameRater = before.rater === contents.rater && before.blindness === contents.blindness
  setNight({
    ...before,
    ...contents,
    screen: screensFor(contents).includes(before.screen) ? before.screen : 'workbench',
    route: isSameRater ? before.route : null,
  })
}

export function closeNight(): void {
  stopPlaying()
  setNight(null)
}

export function showScreen(screen: Screen): void {
  const { route, screen: before } = night()
  if (screen === before) return
  stopPlaying()
  updateNight({ screen, route: route?.kind === 'sheet' ? null : route })
}
