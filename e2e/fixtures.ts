import { test as base, expect } from '@playwright/test'
import axe from 'axe-core'
import { parse } from 'csv-parse/sync'
import { cpSync, mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { App, stertor } from './app'
import { networkCallsDuring } from './network-watch'

export { expect }

export const RATER = 'Dr Aydın'

export function readCsv(path: string): Record<string, string>[] {
  return parse(readFileSync(path), { columns: true, bom: true })
}

/** One test's folder, with a library in it. */
export class Lab {
  readonly folder = mkdtempSync(join(tmpdir(), 'stertor-e2e-'))
  readonly library = join(this.folder, 'library')
  readonly apps: App[] = []

  async launch(library = this.library, env = {}) {
    const app = await App.launch(library, env)
    this.apps.push(app)
    await app.page.setViewportSize({ width: 1366, height: 720 })
    return app
  }

  cli(...args: string[]) {
    return JSON.parse(stertor(...args, '--library', this.library, '--json'))
  }

  /** What is on disk, as the command line exports it. */
  episodes() {
    const path = join(this.folder, 'on-disk.csv')
    this.cli('export', this.cli('studies').studies[0].id, '--format', 'csv', '--out', path)
    return readCsv(path)
  }
}

interface Demo {
  folder: string
  video: string
  psg: string
  scoring: string
  /** Holds the night, as the patient “Demo”. */
  library: string
}

export const test = base.extend<{ lab: Lab; app: App; isWatched: boolean }, { demo: Demo }>({
  /** Fails the test on any network socket. It makes a test half as long again. */
  // eslint-disable-next-line no-empty-pattern
  isWatched: ({}, use, { tags }) =>
    use(tags.includes('@day') || Boolean(process.env.STERTOR_THOROUGH)),

  demo: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const { folder: root, library } = new Lab()
      const folder = join(root, 'night')
      const [video, psg, scoring] = ['demo.mp4', 'demo.edf', 'demo-scoring.txt'].map((name) =>
        join(folder, name),
      )
      const calls = await networkCallsDuring(() => {
        stertor('demo', '--out', folder, '--hours', '0.2', '--ahi', '45')
        stertor('import', video, psg, scoring, '--patient', 'Demo', '--library', library)
      })
      expect(calls, 'network calls').toEqual([])
      await use({ folder, video, psg, scoring, library })
      rmSync(root, { recursive: true })
    },
    { scope: 'worker', timeout: 240_000 },
  ],

  lab: async ({ isWatched }, use, info) => {
    const lab = new Lab()
    const work = async () => {
      await use(lab)
      const page = lab.apps.at(-1)?.page
      if (info.errors.length > 0 && page && !page.isClosed())
        await page.screenshot({ path: info.outputPath('failure.png') })
      for (const app of lab.apps) await app.quit()
    }
    const calls = isWatched ? await networkCallsDuring(work) : (await work(), [])
    rmSync(lab.folder, { recursive: true, maxRetries: 5 })
    expect(lab.apps.flatMap((app) => app.faults)).toEqual([])
    expect(calls, 'network calls').toEqual([])
    expect(lab.apps.map((app) => app.log).join()).not.toContain(RATER)
  },

  /** With the demo night open at its first episode. */
  app: async ({ lab, demo }, use) => {
    cpSync(demo.library, lab.library, { recursive: true })
    const app = await lab.launch()
    await app.signIn(RATER)
    await app.openNight('Demo')
    await use(app)
  },
})

/** The number of the episode that the side panel shows, counted from 1. */
export async function currentEpisode(app: App) {
  return Number(/\d+/.exec(await app.region('Episode').getByRole('heading').innerText())?.[0])
}

export async function expectEpisode(app: App, number: number) {
  await expect(app.region('Episode').getByRole('heading')).toHaveText(`Episode ${number}`)
}

/** The Workbench's view in seconds, read from the window drawn on the whole night. */
export async function viewOf(app: App, nightSeconds = 720) {
  const [start, seconds] = await app.page
    .locator('.overview-window')
    .evaluate(({ style }) => [style.left, style.width])
  return {
    start: (parseFloat(start) / 100) * nightSeconds,
    seconds: (parseFloat(seconds) / 100) * nightSeconds,
  }
}

export async function dragBetween(
  app: App,
  from: { x: number; y: number },
  to: { x: number; y: number },
) {
  const { mouse } = app.page
  await mouse.move(from.x, from.y)
  await mouse.down()
  await mouse.move(to.x, to.y, { steps: 3 })
  await mouse.up()
}

/** Records what goes to the loudspeaker from now on. */
export async function listen(app: App) {
  await app.page.evaluate(() => {
    const { start } = AudioBufferSourceNode.prototype
    const heard = (window.heard = [])
    AudioBufferSourceNode.prototype.start = function (...args) {
      const samples = this.buffer.getChannelData(0)
      heard.push({
        seconds: samples.length / 16000,
        speed: this.buffer.sampleRate / 16000,
        loops: this.loop,
        peak: samples.reduce((most, value) => Math.max(most, Math.abs(value)), 0),
        power: samples.reduce((sum, value) => sum + value * value, 0) / samples.length,
      })
      start.apply(this, args)
    }
  })
  /** What the keys made play. */
  return async (...keys: string[]) => {
    await app.page.evaluate(() => (window.heard.length = 0))
    await app.press(...keys)
    return (await app.page.waitForFunction(() => window.heard.at(-1))).jsonValue()
  }
}

/** The audio time of the picture on show. */
export function pictureTime(app: App) {
  return app.page
    .locator('video:visible')
    .evaluate((video: HTMLVideoElement) =>
      video.readyState >= 2 && video.videoWidth > 0
        ? Number(video.dataset.start) + video.currentTime
        : NaN,
    )
}

/** What axe finds serious or critical on the screen as it stands. */
export async function axeFaults(app: App, where: string) {
  await app.page.evaluate(`if (!window.axe) { ${axe.source} }`)
  const { violations, passes } = await app.page.evaluate(() => window.axe.run())
  expect(passes.length).toBeGreaterThan(5)
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .map(({ id, nodes }) => `${where}: ${id}: ${nodes[0].html} ${nodes[0].failureSummary}`)
}
