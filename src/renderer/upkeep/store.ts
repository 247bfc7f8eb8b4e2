import { create } from 'zustand'
import { closeNight } from '../night/open'
import { ask } from '../shell/bridge'
import { textOf, useMessages } from '../shell/messages'
import { loadSettings } from '../shell/settings'
import { applyTheme } from '../shell/theme'

interface Upkeep {
  /** Why the library cannot be opened. */
  failure: string | null
  isDamaged: boolean
  /** Counts the openings, after each of which every screen starts afresh. */
  opening: number
  /** Counts the automatic backups made from this window. */
  backups: number
}

export const useUpkeep = create<Upkeep>(() => ({
  failure: null,
  isDamaged: false,
  opening: 0,
  backups: 0,
}))

export function countBackup(): void {
  useUpkeep.setState(({ backups }) => ({ backups: backups + 1 }))
}

export async function openLibrary(): Promise<void> {
  const failure = await ask('readSettings').then(() => null, textOf)
  if (failure === null) await loadSettings()
  else applyTheme('system')
  useUpkeep.setState(({ opening }) => ({ failure, opening: opening + 1 }))
}

/** For a job that puts another database in the library's place. */
export async function replacingLibrary<T>(job: () => Promise<T>): Promise<T> {
  closeNight()
  const result = await job()
  useMessages.setState({ messages: [] })
  useUpkeep.setState({ isDamaged: false })
  await openLibrary()
  return result
}
