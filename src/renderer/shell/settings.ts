import { create } from 'zustand'
import { DEFAULT_SETTINGS, type Settings } from '../../core/model/settings'
import { ask } from './bridge'
import { attempt, complain } from './messages'
import { applyTheme } from './theme'

export const useSettings = create<Settings>(() => DEFAULT_SETTINGS)

export async function loadSettings(): Promise<void> {
  await ask('readSettings').then((settings) => useSettings.setState(settings), complain)
  applyTheme(useSettings.getState().theme)
}

export function changeSettings(settings: Partial<Settings>): void {
  useSettings.setState(settings)
  if (settings.theme) applyTheme(settings.theme)
  attempt(ask('writeSettings', settings))
}
