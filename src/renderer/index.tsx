import '@fontsource-variable/inter'
import { createRoot } from 'react-dom/client'
import './shell/theme.css'
import './shell/controls.css'
import './shell/layout.css'
import { App } from './App'
import { ACTIONS } from './actions'
import { installActions } from './shell/actions'
import { loadSettings } from './shell/settings'

async function start(root: HTMLElement): Promise<void> {
  installActions(ACTIONS)
  await loadSettings()
  createRoot(root).render(<App />)
}

const root = document.getElementById('root')
if (root) void start(root)
