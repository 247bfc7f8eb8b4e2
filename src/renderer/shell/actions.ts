import type { MenuModel } from '../../preload/bridge'
import { ask, bridge } from './bridge'
import { isDialogOpen } from './Dialog'
import { chordOf, showChord } from './keys'
import { attempt } from './messages'

/** Declared once. Keys, menus, buttons, the palette and the help sheet all come from it. */
export interface Action {
  id: string
  name: string
  /** As `chordOf` spells them. The first is the one that is shown. */
  keys?: string[]
  /** Holding the key down repeats it. Never for an action that labels. */
  repeats?: boolean
  /** Another action with Shift. The group's hint tells of it, and the menus leave it out. */
  isVariant?: boolean
  /** Whether it belongs on the present screen. */
  when?: () => boolean
  run(): void | Promise<void>
}

export interface ActionGroup {
  menu: 'File' | 'Edit' | 'Label' | 'Go' | 'Listen' | 'View' | 'Help'
  /** Its heading in the help sheet. */
  title: string
  /** For the help sheet: what Shift and the mouse do. */
  hint?: string
  /** For the actions that have none of their own. */
  when?: () => boolean
  actions(): Action[]
}

let groups: readonly ActionGroup[] = []

/** The groups that have something to offer here, each with those actions. */
export function availableActions(): (Omit<ActionGroup, 'actions'> & { actions: Action[] })[] {
  return groups
    .map((group) => ({
      ...group,
      actions: group.actions().filter(({ when = group.when }) => when?.() ?? true),
    }))
    .filter(({ actions }) => actions.length > 0)
}

function findAction(matches: (action: Action) => boolean): Action | undefined {
  return availableActions()
    .flatMap(({ actions }) => actions)
    .find(matches)
}

export function runAction(id: string): void {
  attempt(findAction((action) => action.id === id)?.run())
}

/** An action's name and key never change, and buttons ask at every key. */
const known = new Map<string, Action>()

/** Its name with its key, for a tooltip. */
export function describeAction(id: string): { name: string; tip: string; key: string | null } {
  const action =
    known.get(id) ??
    groups.flatMap((group) => group.actions()).find((candidate) => candidate.id === id)
  if (action) known.set(id, action)
  const name = action?.name.replace(/…$/, '') ?? id
  const key = action?.keys ? showChord(action.keys[0]) : null
  return { name, key, tip: key ? `${name} (${key})` : name }
}

let shownMenus = ''

/** Call when the screen or the mode has changed. */
export function refreshMenus(): void {
  const available = availableActions()
  const menus = [...new Set(available.map(({ menu }) => menu))].map((name): MenuModel => ({
    name,
    items: available
      .filter(({ menu }) => menu === name)
      .flatMap(({ actions }) => [
        null,
        ...actions
          .filter(({ isVariant }) => !isVariant)
          .map(({ id, name, keys }) => ({ action: id, name, keys: keys?.[0] ?? null })),
      ])
      .slice(1),
  }))
  if (JSON.stringify(menus) === shownMenus) return
  shownMenus = JSON.stringify(menus)
  attempt(ask('setMenus', menus))
}

/** A field keeps the keys that edit text, and a focused control those that work it. */
function belongsToControl({ target, key, ctrlKey, metaKey }: KeyboardEvent): boolean {
  const isCommand = (ctrlKey || metaKey) && /^[\dekopuw]$/i.test(key)
  if (!(target instanceof HTMLElement) || isCommand) return false
  if (target.matches('textarea, select, input:not([type=checkbox], [type=radio])')) return true
  return target.matches('button, input, summary') && (key === 'Enter' || key === ' ')
}

function onKeyDown(event: KeyboardEvent): void {
  if (event.defaultPrevented || isDialogOpen() || belongsToControl(event)) return
  const chord = chordOf(event)
  const action = findAction(({ keys }) => keys?.includes(chord) ?? false)
  if (!action) return
  event.preventDefault()
  if (action.repeats || !event.repeat) attempt(action.run())
}

export function installActions(all: readonly ActionGroup[]): void {
  groups = all
  window.addEventListener('keydown', onKeyDown)
  // A clicked button must not take the focus, or the next Enter would press it again and not label.
  window.addEventListener('mousedown', (event) => {
    const button = (event.target as Element).closest('button')
    if (!button || button.closest('dialog, form')) return
    event.preventDefault()
    ;(document.activeElement as HTMLElement | null)?.blur()
  })
  bridge.onNotice((notice) => {
    if ('action' in notice && !isDialogOpen()) runAction(notice.action)
  })
  refreshMenus()
}
