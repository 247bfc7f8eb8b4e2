// Times the real window on a demo night of eight hours, in frames of the same window at rest.
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { App, stertor } from '../e2e/app'
import { prepareWindow } from '../scripts/setup/prepare'
import { ROOT, say } from '../scripts/setup/shell'
import { printTable, type Row } from '../scripts/table'
import { inWorkFolder } from '../scripts/work-folder'
import { Random } from '../src/core/dsp/random'
import { quantile } from '../src/core/dsp/statistics'
import type { StudySummary } from '../src/core/model/study'

const HOURS = 8
const PRESSES = 100
const JUMPS = 60
const SWITCHES = 50

/** Between two presses: a doctor at full speed. */
const PAUSE_MS = 250

/** Caches are full by then. */
const WARM_SWITCHES = 10

/** The shortest night first. */
function nightsIn(folder: string): StudySummary[] {
  const library = join(folder, 'library')
  const list = (): StudySummary[] =>
    (JSON.parse(stertor('studies', '--library', library, '--json')) as { studies: StudySummary[] })
      .studies
  for (const [name, hours] of [
    ['night', HOURS],
    ['short night', 0.25],
  ] as const) {
    if (list().some(({ duration }) => Math.abs(duration - hours * 3600) < 1)) continue
    say(`Making and importing a demo night of ${hours} h…`)
    if (!existsSync(join(folder, name, 'truth.json')))
      stertor('demo', '--out', join(folder, name), '--hours', String(hours))
    stertor('import', join(folder, name), '--patient', name, '--library', library)
  }
  return list().sort((a, b) => a.duration - b.duration)
}

/** Until the page has painted the frame, and until the system has put it on the screen. */
interface Delays {
  painted: number[]
  shown?: number[]
}

async function pressesMs(app: App, keys: readonly string[]): Promise<Delays> {
  await app.page.evaluate('probe.takeKeysMs()')
  for (let i = 0; i < PRESSES; i++) {
    await app.press(keys[i % keys.length])
    await app.page.waitForTimeout(PAUSE_MS)
  }
  return app.page.evaluate('probe.takeKeysMs()')
}

async function jumpsMs(app: App): Promise<number[]> {
  const box = await app.page.locator('.overview-plot').boundingBox()
  const random = new Random(1)
  const delays: number[] = []
  for (let i = 0; box && i < JUMPS; i++) {
    await app.page.mouse.click(box.x + random.next() * box.width, box.y + box.height / 2)
    delays.push(await app.page.evaluate('probe.sharpAfterMs()'))
    await app.page.waitForTimeout(PAUSE_MS)
  }
  return delays
}

/** The page's heap after a collection, and all the app's processes together. */
async function memoryMb(app: App): Promise<[heap: number, resident: number]> {
  const session = await app.page.context().newCDPSession(app.page)
  await session.send('HeapProfiler.collectGarbage')
  const { usedSize } = await session.send('Runtime.getHeapUsage')
  const kibibytes = await app.electron.evaluate(({ app }) =>
    app.getAppMetrics().reduce((total, { memory }) => total + memory.workingSetSize, 0),
  )
  return [usedSize / 1e6, (kibibytes * 1024) / 1e6]
}

async function switchNights(
  app: App,
  nights: readonly StudySummary[],
  count: number,
): Promise<void> {
  for (let i = 0; i < count; i++) {
    await app.press('Control+w')
    await app.openNight(nights[i % 2].patient)
  }
}

async function measure(app: App, nights: readonly StudySummary[]): Promise<void> {
  const long = nights[1]
  await app.signIn('Benchmark')
  await app.openNight(long.patient)
  await app.page.evaluate(readFileSync(join(ROOT, 'bench', 'window-probe.js'), 'utf8'))
  await app.page.waitForTimeout(2000)
  const frameMs = await app.page.evaluate<number>('probe.idleFrameMs()')
  const frames = (delaysMs: number[], share: number): string =>
    (quantile(delaysMs, share) / frameMs).toFixed(2)
  const inFrames = (name: string, { painted, shown }: Delays, aim: number): Row => [
    name,
    frames(painted, 0.5),
    frames(painted, 0.95),
    aim,
    shown ? frames(shown, 0.95) : '',
  ]

  const rows = [
    inFrames('Key to paint, in frames', await pressesMs(app, ['1', 'Enter', '4']), 2),
    inFrames('Pan, in frames', await pressesMs(app, ['PageDown']), 3),
    inFrames(
      'Zoom, in frames',
      await pressesMs(app, [
        ...Array<string>(10).fill('ArrowDown'),
        ...Array<string>(10).fill('ArrowUp'),
      ]),
      3,
    ),
  ]
  await app.button('1 min').click()
  rows.push(inFrames('Jump, until all is drawn, in frames', { painted: await jumpsMs(app) }, 10))
  await app.press('Shift+Space')
  const lagsMs = await app.page.evaluate<number[]>(`probe.pictureLagsMs(${long.duration}, 600)`)
  rows.push([
    'Picture behind the sound, in ms',
    quantile(lagsMs, 0.5).toFixed(0),
    quantile(lagsMs, 0.95).toFixed(0),
    100,
    '',
  ])
  await app.press('Space')

  const size = await app.page.evaluate<string>('`${innerWidth} × ${innerHeight}`')
  console.log(
    `${long.episodes} episodes, a page of ${size}, an idle frame of ${frameMs.toFixed(1)} ms\n`,
  )
  printTable(['Measure', 'Median', '95th percentile', 'Aim', 'On screen, 95th'], rows)

  await switchNights(app, nights, WARM_SWITCHES)
  const before = await memoryMb(app)
  await switchNights(app, nights, SWITCHES)
  const after = await memoryMb(app)
  console.log()
  printTable(
    ['Memory', 'Before', `After ${SWITCHES} switches`, 'Ratio'],
    ['The page’s heap', 'All processes'].map((name, i) => [
      name,
      `${before[i].toFixed(0)} MB`,
      `${after[i].toFixed(0)} MB`,
      (after[i] / before[i]).toFixed(2),
    ]),
  )
}

const { keep, size } = parseArgs({
  options: { keep: { type: 'string' }, size: { type: 'string' } },
}).values
await prepareWindow()
await inWorkFolder(keep, async (folder) => {
  const nights = nightsIn(folder)
  const app = await App.launch(join(folder, 'library'))
  const [width, height] = size?.split('x').map(Number) ?? []
  if (size) await app.resize(width, height)
  await measure(app, nights).finally(() => app.quit())
})
