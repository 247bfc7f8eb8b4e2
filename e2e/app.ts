// Drives the real, built app. The tests, the window's benchmark and the manual's pictures all use it.
import {
  _electron,
  expect,
  type ElectronApplication,
  type Locator,
  type Page,
} from '@playwright/test'
import { execFileSync } from 'node:child_process'
import { mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { ELECTRON_FLAGS } from '../scripts/setup/prepare'
import { ROOT } from '../scripts/setup/shell'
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

export class App {
  /** What the page threw or logged as an error. */
  readonly faults: string[] = []
  /** The standard output and error of all its processes, which a desktop keeps as a log. */
  log = ''

  private constructor(
    readonly electron: ElectronApplication,
    readonly page: Page,
    private readonly answerFile: string,
  ) {
    const { stdout, stderr } = electron.process()
    for (const stream of [stdout, stderr]) stream?.on('data', (text) => (this.log += text))
    page.on('pageerror', (error) => this.faults.push(String(error.stack)))
    page.on('console', (message) => message.type() === 'error' && this.faults.push(message.text()))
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

  async press(...keys: string[]): Promise<void> {
    for (const key of keys) await this.page.keyboard.press(key)
  }

  /** Through the command palette. */
  async run(command: string): Promise<void> {
    await this.press('Control+k')
    await this.page.keyboard.type(command)
    await this.press('Enter')
  }

  button(name: string | RegExp): Locator {
    return this.page.getByRole('button', { name, exact: true })
  }

  region(name: string): Locator {
    return this.page.getByRole('region', { name, exact: true })
  }

  get dialog(): Locator {
    return this.page.getByRole('dialog')
  }

  answerFileDialog(...paths: string[]): void {
    writeFileSync(this.answerFile, JSON.stringify(paths))
  }

  async drop(...files: string[]): Promise<void> {
    const session = await this.page.context().newCDPSession(this.page)
    for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
      await session.send('Input.dispatchDragEvent', {
        type,
        x: 400,
        y: 300,
        data: { items: [], files, dragOperationsMask: 1 },
      })
    }
  }

  /** Answers the question who is labelling, or asks it first. */
  async signIn(name: string, mode = 'See everything'): Promise<void> {
    if (!(await this.dialog.isVisible())) await this.press('Control+u')
    await this.dialog.getByLabel('Your name').fill(name)
    await this.dialog.getByRole('radio', { name: mode }).first().check()
    await this.press('Enter')
    await expect(this.dialog).toBeHidden()
  }

  async openNight(patient: string): Promise<void> {
    await this.button(patient).click()
    await this.drawn()
  }

  /** Until every tile on screen has come, and been painted. */
  async drawn(): Promise<void> {
    await this.page.locator('[data-tiled][aria-busy=false]').waitFor()
    await this.page.evaluate(
      'new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))',
    )
  }

  async saved(): Promise<void> {
    await this.page.locator('.save-state[data-state=Saved]').waitFor()
  }

  async quit(): Promise<void> {
    await this.electron.close()
  }
}
