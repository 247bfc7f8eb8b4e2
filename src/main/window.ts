import { BrowserWindow, dialog, screen } from 'electron'
import { join } from 'node:path'
import { ROOT } from '../library/runtime/installation'
import { APP_ORIGIN } from './protocol'
import { DEV_SERVER } from './security'

export function createWindow(): BrowserWindow {
  const { width, height } = screen.getPrimaryDisplay().workAreaSize
  const window = new BrowserWindow({
    title: 'Stertor',
    icon: join(ROOT, 'resources', 'icon.png'),
    width: Math.min(width, 1920),
    height: Math.min(height, 1200),
    minWidth: 1200,
    minHeight: 640,
    show: false,
    webPreferences: {
      preload: join(import.meta.dirname, '..', 'preload', 'index.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  })
  const load = (query = ''): void =>
    void window.loadURL((DEV_SERVER ?? `${APP_ORIGIN}/index.html`) + query)
  window.once('ready-to-show', () => window.show())

  // The page objects to closing only while it holds labels that could not be saved.
  window.webContents.on('will-prevent-unload', (event) => {
    const answer = dialog.showMessageBoxSync(window, {
      type: 'warning',
      message: 'Some labels could not be saved.',
      detail:
        'They are lost if you quit now. Mend the cause that the window shows, and they will be saved.',
      buttons: ['Stay', 'Quit and lose them'],
      cancelId: 0,
    })
    if (answer === 1) event.preventDefault()
  })
  window.webContents.on('render-process-gone', (_event, { reason }) => {
    if (reason !== 'clean-exit' && reason !== 'launch-failed' && !window.isDestroyed())
      load('?crashed')
  })
  load()
  return window
}
