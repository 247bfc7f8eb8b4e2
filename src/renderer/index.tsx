import '@fontsource-variable/inter'
import { createRoot } from 'react-dom/client'
import './shell/theme.css'
import './shell/controls.css'
import './shell/layout.css'
import { App } from './App'
import { ACTIONS } from './actions'
import { onNightChange } from './night/store'
import { installActions, refreshMenus } from './shell/actions'
import { loadSettings, useSettings } from './shell/settings'

async function start(root: HTMLElement): Promise<void> {
  await loadSettings()
  installActions(ACTIONS)
  onNightChange((night, before) => {
    if (night?.screen !== before?.screen || night?.study !== before?.study) refreshMenus()
  })
  useSettings.subscribe((now, before) => {
    if (now.blindness !== before.blindness || now.labClasses !== before.labClasses) refreshMenus()
  })
  createRoot(root).render(<App />)
}

const root = document.getElementById('root')
if (root) void start(root)
