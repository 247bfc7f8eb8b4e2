import { Menu, app } from 'electron'
import { createHash } from 'node:crypto'
import { join, resolve } from 'node:path'
import { parseArgs } from 'node:util'
import { defaultLibraryFolder } from '../library/store/default-folder'
import { answerCalls } from './calls'
import { printFileAndExit } from './print'
import { registerScheme, serveProtocol } from './protocol'
import { lockDown } from './security'
import { createWindow } from './window'
import { Workers } from './workers'

const { library, print } = parseArgs({
  args: process.argv.slice(1),
  options: { library: { type: 'string' }, print: { type: 'string' } },
  strict: false,
}).values

function libraryFolder(): string {
  // npm runs its scripts in the package's folder, and says where it was called.
  return typeof library === 'string'
    ? resolve(process.env.INIT_CWD ?? '.', library)
    : defaultLibraryFolder()
}

async function start(folder: string): Promise<void> {
  const workers = new Workers(folder)
  registerScheme()
  lockDown()
  Menu.setApplicationMenu(null)
  await app.whenReady()

  serveProtocol(workers)
  const window = createWindow()
  answerCalls(window, workers)
  app.on('second-instance', () => {
    if (window.isMinimized()) window.restore()
    window.focus()
  })
  app.on('window-all-closed', () => app.quit())
  app.once('will-quit', (event) => {
    event.preventDefault()
    void workers.close().then(() => app.exit())
  })
}

function startOnce(): void {
  const folder = libraryFolder()
  // Electron allows one instance to each profile, so a profile for each library gives one window on each.
  const profile = createHash('sha256').update(folder).digest('hex').slice(0, 12)
  app.setPath('userData', join(app.getPath('userData'), profile))
  if (app.requestSingleInstanceLock()) void start(folder)
  else app.quit()
}

if (typeof print === 'string') void printFileAndExit(print)
else startOnce()
