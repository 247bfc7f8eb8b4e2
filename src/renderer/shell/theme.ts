import { create } from 'zustand'
import { SOUND_CLASS_IDS } from '../../core/model/classes'
import type { Settings } from '../../core/model/settings'

const systemIsDark = matchMedia('(prefers-color-scheme: dark)')

/** Looks up a variable of theme.css, for canvases. */
export type Palette = (name: string) => string

function readPalette(): Palette {
  const style = getComputedStyle(document.documentElement)
  const known = new Map<string, string>()
  return (name) => {
    const colour = known.get(name) ?? style.getPropertyValue(`--${name}`).trim()
    known.set(name, colour)
    return colour
  }
}

export const usePalette = create<Palette>(readPalette)

export function applyTheme(theme: Settings['theme']): void {
  const isDark = theme === 'system' ? systemIsDark.matches : theme === 'dark'
  document.documentElement.dataset.theme = isDark ? 'dark' : 'light'
  usePalette.setState(readPalette, true)
  systemIsDark.onchange = () => applyTheme(theme)
}

/** The variable that holds a class's colour. A lab's own classes share one, and differ by key and name. */
export function classColour(id: string): string {
  return (SOUND_CLASS_IDS as string[]).includes(id) ? `class-${id}` : 'class-lab'
}
