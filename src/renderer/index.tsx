import '@fontsource-variable/inter'
import { createRoot } from 'react-dom/client'
import './shell/theme.css'
import './shell/controls.css'
import './shell/layout.css'
import { App } from './App'
import { ACTIONS } from './actions'
import { resumeSaving } from './night/saving'
import { onNightChange } from './night/store'
import { installActions, refreshMenus } from './shell/actions'
import { attempt, complain } from './shell/messages'
import { useSettings } from './shell/settings'
import { LibraryGate } from './upkeep/LibraryGate'
import { openLibrary } from './upkeep/store'
import { watchLibrary } from './upkeep/watch'

const CRASHED = 'The window stopped unexpectedly, and was loaded again. Your saved work is safe.'

async function start(root: HTMLElement): Promise<void> {
  await openLibrary()
  installActions(ACTIONS)
  onNightChange((night, before) => {
    if (night?.screen !== before?.screen || night?.study !== before?.study) refreshMenus()
  })
  useSettings.subscribe((now, before) => {
    if (now.blindness !== before.blindness || now.labClasses !== before.labClasses) refreshMenus()
  })
  createRoot(root).render(
    <LibraryGate>
      <App />
    </LibraryGate>,
  )
  watchLibrary()
  if (location.search === '?crashed') {
    complain(CRASHED)
    attempt(resumeSaving())
  }
}

const root = document.getElementById('root')
if (root) void start(root)
