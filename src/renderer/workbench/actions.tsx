import { duration } from '../../core/time/interval'
import { formatDuration } from '../../core/time/wall-clock'
import { seesAll } from '../night/actions'
import {
  goToDisagreement,
  goToEpisode,
  goToEvent,
  goToUnlabelled,
  step,
  type Direction,
} from '../night/navigate'
import { stopPlaying, usePlayer } from '../night/player'
import {
  deleteEpisodes,
  drawEpisode,
  mergeEpisodes,
  moveBorderToCursor,
  splitEpisode,
} from '../night/reshaping'
import { leaveRoute, startQueue } from '../night/routes'
import { currentEpisode, isOn, night } from '../night/store'
import {
  forgetSelection,
  useView,
  panBy,
  reveal,
  select,
  setCursor,
  show,
  view,
  zoomBy,
  zoomTo,
} from '../night/view'
import type { Action, ActionGroup } from '../shell/actions'
import { openDialog } from '../shell/Dialog'
import { TracksDialog } from '../timeline/TracksDialog'
import { GoToDialog } from './GoToDialog'

export const PAGE_SECONDS = [30, 60, 120, 300]

/** The cursor's step, as a share of the view. Zooming in makes it finer. */
const NUDGE_SHARE = 1 / 200

const isWorkbench = (): boolean => isOn('workbench')
const hasAdvice = (): boolean => isWorkbench() && seesAll()

function bothWays(
  id: string,
  what: string,
  key: string,
  go: (direction: Direction) => void,
  when?: () => boolean,
): Action[] {
  return [
    { id: `next-${id}`, name: `Next ${what}`, keys: [key], repeats: true, when, run: () => go(1) },
    {
      id: `previous-${id}`,
      name: `Previous ${what}`,
      keys: [`Shift+${key}`],
      repeats: true,
      isVariant: true,
      when,
      run: () => go(-1),
    },
  ]
}

function goToEnd(index: 0 | -1): void {
  const episode = night().ledger.episodes.at(index)
  if (episode) goToEpisode(episode.id)
}

function escape(): void {
  if (view().selection || view().selectionStart !== null) forgetSelection()
  else if (night().route) leaveRoute()
  if (usePlayer.getState().playback) stopPlaying()
}

export const GO_ACTIONS: ActionGroup = {
  menu: 'Go',
  title: 'Go',
  hint: 'Shift with J, E or D goes back.',
  when: isWorkbench,
  actions: () => [
    { id: 'next', name: 'Next episode', keys: ['ArrowRight'], repeats: true, run: () => step(1) },
    {
      id: 'previous',
      name: 'Previous episode',
      keys: ['ArrowLeft'],
      repeats: true,
      run: () => step(-1),
    },
    ...bothWays('unlabelled', 'unlabelled episode', 'J', goToUnlabelled),
    ...bothWays(
      'event',
      'scored event',
      'E',
      goToEvent,
      () => isWorkbench() && night().blindness !== 'psg',
    ),
    ...bothWays('disagreement', 'disagreement', 'D', goToDisagreement, hasAdvice),
    {
      id: 'queue',
      name: 'Follow the review queue',
      keys: ['Q'],
      when: hasAdvice,
      run: () => startQueue(),
    },
    { id: 'escape', name: 'Leave the selection or the queue', keys: ['Escape'], run: escape },
    { id: 'first', name: 'First episode', keys: ['Home'], run: () => goToEnd(0) },
    { id: 'last', name: 'Last episode', keys: ['End'], run: () => goToEnd(-1) },
    {
      id: 'go-to',
      name: 'Go to a clock time…',
      keys: ['G'],
      run: () => openDialog(<GoToDialog />),
    },
  ],
}

/** The current episode stays, so that its border can be brought to the cursor. */
function nudgeCursor(direction: Direction): void {
  stopPlaying()
  setCursor(view().cursor + direction * NUDGE_SHARE * duration(view().range))
  reveal({ start: view().cursor, end: view().cursor })
}

function startSelection(): void {
  const { cursor, range } = view()
  useView.setState({ selectionStart: cursor })
  select(cursor, Math.max(currentEpisode()?.end ?? 0, cursor + NUDGE_SHARE * duration(range)))
}

/** Takes in the current episode, so that arrows and these two keys select a run of episodes. */
function endSelection(): void {
  const { cursor, selection, selectionStart } = view()
  const episode = currentEpisode()
  select(
    selection?.start ?? selectionStart ?? cursor,
    episode?.start === cursor ? episode.end : cursor,
  )
  useView.setState({ selectionStart: null })
}

export const RESHAPE_ACTIONS: ActionGroup = {
  menu: 'Edit',
  title: 'Episodes',
  hint: 'Drag on a signal to select, and on the Episodes track to draw an episode or move its border.',
  when: isWorkbench,
  actions: () => [
    {
      id: 'cursor-left',
      name: 'Cursor left',
      keys: ['Shift+ArrowLeft'],
      repeats: true,
      run: () => nudgeCursor(-1),
    },
    {
      id: 'cursor-right',
      name: 'Cursor right',
      keys: ['Shift+ArrowRight'],
      repeats: true,
      run: () => nudgeCursor(1),
    },
    { id: 'select-from', name: 'Select from here', keys: ['I'], run: startSelection },
    { id: 'select-to', name: 'Select to here', keys: ['O'], run: endSelection },
    { id: 'draw', name: 'Draw over the selection', keys: ['A'], run: () => drawEpisode() },
    {
      id: 'start-here',
      name: 'Start at the cursor',
      keys: ['Shift+I'],
      run: () => moveBorderToCursor('start'),
    },
    {
      id: 'end-here',
      name: 'End at the cursor',
      keys: ['Shift+O'],
      run: () => moveBorderToCursor('end'),
    },
    { id: 'split', name: 'Split at the cursor', keys: ['S'], run: splitEpisode },
    { id: 'merge-episodes', name: 'Merge with the next', keys: ['M'], run: mergeEpisodes },
    {
      id: 'delete',
      name: 'Delete the episode',
      keys: ['Delete', 'Mod+Backspace'],
      run: deleteEpisodes,
    },
  ],
}

function zoomToTarget(): void {
  const target = view().selection ?? currentEpisode()
  if (target) show(target.start - duration(target) / 2, 2 * duration(target))
}

function nextPageLength(): void {
  zoomTo(
    PAGE_SECONDS.find(
      (seconds) => seconds > duration(view().range) + 0.5 && seconds <= view().nightSeconds,
    ) ?? PAGE_SECONDS[0],
  )
}

export const ZOOM_ACTIONS: ActionGroup = {
  menu: 'View',
  title: 'Zoom and pages',
  hint: 'The wheel zooms, and with Shift pans. A drag with Ctrl, or across the whole night on top, zooms in.',
  when: isWorkbench,
  actions: () => [
    {
      id: 'zoom-in',
      name: 'Zoom in',
      keys: ['ArrowUp', '+'],
      repeats: true,
      run: () => zoomBy(1 / 2),
    },
    {
      id: 'zoom-out',
      name: 'Zoom out',
      keys: ['ArrowDown', '-'],
      repeats: true,
      run: () => zoomBy(2),
    },
    { id: 'zoom-to', name: 'Zoom to the episode or selection', keys: ['Z'], run: zoomToTarget },
    { id: 'whole-night', name: 'The whole night', keys: ['F'], run: () => show(0, Infinity) },
    { id: 'page-length', name: 'Next page length', keys: ['X'], run: nextPageLength },
    ...PAGE_SECONDS.map((seconds) => ({
      id: `page:${seconds}`,
      name: `Pages of ${formatDuration(seconds)}`,
      run: () => zoomTo(seconds),
    })),
    {
      id: 'page-forward',
      name: 'Next page',
      keys: ['PageDown'],
      repeats: true,
      run: () => panBy(1),
    },
    {
      id: 'page-back',
      name: 'Previous page',
      keys: ['PageUp'],
      repeats: true,
      run: () => panBy(-1),
    },
    { id: 'tracks', name: 'Tracks…', keys: ['T'], run: () => openDialog(<TracksDialog />) },
  ],
}
