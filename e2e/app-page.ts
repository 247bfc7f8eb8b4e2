// What can be done to the app through its page alone, which is all that the packaged app allows.
import { expect, type Locator, type Page } from '@playwright/test'

export class AppPage {
  /** What the page threw or logged as an error. */
  readonly faults: string[] = []

  constructor(readonly page: Page) {
    page.on('pageerror', (error) => this.faults.push(String(error.stack)))
    page.on('console', (message) => message.type() === 'error' && this.faults.push(message.text()))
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
}
