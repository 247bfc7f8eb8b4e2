// An app that was started as a user starts it, with nothing loaded into its main process.
import { chromium, type Page } from '@playwright/test'
import assert from 'node:assert/strict'
import { execFileSync, spawn, type ChildProcess } from 'node:child_process'
import { once } from 'node:events'
import { AppPage } from '../../e2e/app-page'

export const PATIENCE_MS = 120_000

export interface Launch {
  program: string
  /** Chromium's flags are put after them. */
  args: string[]
  env: NodeJS.ProcessEnv
  profile: string
}

export class LaunchedApp extends AppPage {
  private constructor(
    page: Page,
    private readonly child: ChildProcess,
    /** Its standard error while it started. */
    readonly log: string,
  ) {
    super(page)
  }

  static async start({ program, args, env, profile }: Launch): Promise<LaunchedApp> {
    const flags = ['--remote-debugging-port=0', '--mute-audio', `--user-data-dir=${profile}`]
    const child = spawn(program, [...args, ...flags], { env, stdio: ['ignore', 'ignore', 'pipe'] })
    const stop = (): void => void child.kill()
    process.once('exit', stop)
    child.once('exit', () => process.off('exit', stop))
    let log = ''
    const address = await new Promise<string>((resolve, reject) => {
      child.stderr.on('data', (text) => {
        const [, found] = /DevTools listening on (\S+)\n/.exec((log += String(text))) ?? []
        if (found) resolve(found)
      })
      child.once('close', () => reject(new Error(`The app did not start:\n${log}`)))
    })
    const [context] = (await chromium.connectOverCDP(address, { timeout: PATIENCE_MS })).contexts()
    context.setDefaultTimeout(PATIENCE_MS)
    const page = context.pages().at(0) ?? (await context.waitForEvent('page'))
    await page.getByRole('heading', { name: 'Stertor', exact: true }).waitFor()
    return new LaunchedApp(page, child, log)
  }

  /** Types into the system's own dialog. */
  saveAs(title: string, path: string): void {
    const xdotool = (...args: string[]): string =>
      execFileSync('xdotool', args, { encoding: 'utf8', timeout: PATIENCE_MS })
    const dialog = xdotool('search', '--sync', '--onlyvisible', '--name', title).trim()
    xdotool('windowfocus', '--sync', dialog, 'sleep', '2', 'key', 'ctrl+a', 'type', path)
    xdotool('sleep', '1', 'key', 'Return')
  }

  async quit(): Promise<void> {
    const exit = once(this.child, 'exit')
    await this.page.evaluate('setTimeout(() => window.close())')
    assert.deepEqual(await exit, [0, null])
    assert.deepEqual(this.faults, [])
  }
}
