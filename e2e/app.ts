// Drives the real, built app. The tests, the window's benchmark and the manual's pictures all use it.
import { _electron, expect, type ElectronApplication, type Page } from '@playwright/test'
import { execFileSync } from 'node:child_process'
import { mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { ELECTRON_FLAGS } from '../scripts/setup/prepare'
import { ROOT } from '../scripts/setup/shell'
import { AppPage } from './app-page'
import { watched } from './network-watch'

/** Node's inspector and Chromium's, on the loopback address. */
const DEBUG_PORTS = 2

export function stertor(...args: string[]): string {
  const { program, env } = watched(process.execPath)
  return execFileSync(program, [join(ROOT, 'bin', 'stertor.js'), ...args], {
    env: { ...process.env, ...env },
    encoding: 'utf8',
    stdio: 'pipe',
    maxBuffer: 2 ** 28,
  })
}

export class App extends AppPage {
  /** The standard output and error of all its processes, which a desktop keeps as a log. */
  log = ''

  private constructor(
    readonly electron: ElectronApplication,
    page: Page,
    private readonly answerFile: string,
  ) {
    super(page)
    const { stdout, stderr } = electron.process()
    for (const stream of [stdout, stderr]) stream?.on('data', (text) => (this.log += text))
  }

  /** Electron's own profile goes beside the library. */
  static async launch(library: string, env: Record<string, string> = {}): Promise<App> {
    const home = `${library}-home`
    const answerFile = join(home, 'dialog-answer.json')
    mkdirSync(home, { recursive: true })
    const start = watched(process.env.ELECTRON_EXEC_PATH as string, DEBUG_PORTS)
    const electron = await _electron.launch({
      executablePath: start.program,
      args: [
        '-r',
        join(ROOT, 'e2e', 'file-dialogs.cjs'),
        ...ELECTRON_FLAGS,
        '--mute-audio',
        ROOT,
        '--library',
        library,
        `--user-data-dir=${home}`,
      ],
      env: {
        ...(process.env as Record<string, string>),
        STERTOR_DIALOG_ANSWER: answerFile,
        ...start.env,
        ...env,
      },
    })
    const app = new App(electron, await electron.firstWindow(), answerFile)
    await app.page.getByRole('heading', { name: 'Stertor', exact: true }).waitFor()
    return app
  }

  /** The whole window, with its menu bar. */
  async resize(width: number, height: number): Promise<void> {
    await this.electron.evaluate(
      ({ BrowserWindow }, bounds) => BrowserWindow.getAllWindows()[0].setBounds(bounds),
      { x: 0, y: 0, width, height },
    )
    await expect.poll(() => this.page.evaluate(`Math.abs(innerWidth - ${width})`)).toBeLessThan(30)
  }

  answerFileDialog(...paths: string[]): void {
    writeFileSync(this.answerFile, JSON.stringify(paths))
  }

  async quit(): Promise<void> {
    await this.electron.close()
  }
}
