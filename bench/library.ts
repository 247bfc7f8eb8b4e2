// Times the real app on a library of 1,000 nights against one of 10, and on a set of 100,000 episodes.
import { existsSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { App, stertor } from '../e2e/app'
import { prepareWindow } from '../scripts/setup/prepare'
import { ROOT, say } from '../scripts/setup/shell'
import { figure, printTable, type Row } from '../scripts/table'
import { inWorkFolder } from '../scripts/work-folder'
import { quantile } from '../src/core/dsp/statistics'
import { formatBytes } from '../src/core/storage/bytes'
import { counted } from '../src/core/words'
import { listSets, removeSet } from '../src/library/sets/sets'
import { Library } from '../src/library/store/library'
import { backupsFolder, listDatabaseBackups } from '../src/library/upkeep/database-backups'
import {
  EPISODES_PER_NIGHT,
  RATERS,
  labelOn,
  makeLibrary,
  makePattern,
  patientOf,
  studyIdOf,
} from './library-nights'

const NIGHTS = [10, 1000]
const LABELS_PER_ROUND = 4
const LIMIT_RATIO = 1.5

/** A window that answers within this has not frozen. */
const LIMIT_STALL_MS = 500

/** Between two presses: a doctor at full speed. */
const PAUSE_MS = 250
const IDLE_MS = 5000

/** The app starts it by itself. It is waited for, so that it falls into no step of the set's. */
const BACKUP = 'The hourly backup, with no set'

const TOP_ROW = '.sorted tbody tr'

const MEASURES = {
  start: 'Start the app, until the studies show',
  list: 'List the studies, with a new count of labels',
  open: 'Open a night, until all is drawn',
  save: 'Save a label, from the key',
}

const PARTS = {
  answer: 'Of listing: the library’s answer alone',
  command: '`stertor studies --json`',
}

type Times = Record<keyof typeof MEASURES | keyof typeof PARTS, number[]>

function probe<T>(app: App, method: string, ...args: unknown[]): Promise<T> {
  return app.page.evaluate(`probe.${method}(...${JSON.stringify(args)})`)
}

async function launch(library: string): Promise<App> {
  const app = await App.launch(library)
  await app.page.evaluate(readFileSync(join(ROOT, 'bench', 'library-probe.js'), 'utf8'))
  await probe(app, 'untilPainted', TOP_ROW, patientOf(0))
  return app
}

async function timedMs(work: () => unknown): Promise<number> {
  const startedMs = performance.now()
  await work()
  return performance.now() - startedMs
}

/** Labels a few episodes and then takes them back, so that a library that is kept stays the same. */
async function workRound(library: string, times: Times): Promise<void> {
  const startedMs = performance.now()
  const app = await launch(library)
  times.start.push(performance.now() - startedMs)
  const after = async (input: () => Promise<void>, into: number[]): Promise<void> => {
    await app.page.waitForTimeout(PAUSE_MS)
    await input()
    into.push(await app.page.evaluate('probe.result'))
  }
  try {
    const shown = await app.page.locator(TOP_ROW).first().innerText()
    const before = Number(/([\d,]+) of /.exec(shown)?.[1].replace(',', ''))
    for (const [key, labelled] of [
      ['1', before + LABELS_PER_ROUND],
      ['Control+z', before],
    ] as const) {
      await probe(app, 'expectPainted', '[data-tiled][aria-busy=false]', '')
      await after(() => app.button(patientOf(0)).click(), times.open)
      for (let i = 0; i < LABELS_PER_ROUND; i++) {
        await probe(app, 'expectSaved')
        await after(() => app.press(key), times.save)
      }
      await probe(app, 'expectPainted', TOP_ROW, `${labelled.toLocaleString('en')} of`)
      await after(() => app.press('Control+w'), times.list)
      times.answer.push(await probe(app, 'callMs', 'listStudies'))
    }
  } finally {
    await app.quit()
  }
  times.command.push(await timedMs(() => stertor('studies', '--library', library, '--json')))
}

async function compareSizes(libraries: readonly string[], rounds: number): Promise<boolean> {
  const noTimes = (): Times => ({
    start: [],
    list: [],
    open: [],
    save: [],
    answer: [],
    command: [],
  })
  const times = libraries.map(noTimes)
  for (let round = 0; round < rounds; round++) {
    say(`Round ${round + 1} of ${rounds}…`)
    for (const i of round % 2 === 0 ? [0, 1] : [1, 0]) await workRound(libraries[i], times[i])
  }
  const mediansOf = (key: string): number[] =>
    times.map((ofSize) => quantile(ofSize[key as keyof Times], 0.5))
  const ratioOf = (key: string): number => mediansOf(key)[1] / mediansOf(key)[0]
  printTable(
    ['Measure', ...NIGHTS.map((nights) => counted(nights, 'night')), 'Ratio', 'Limit'],
    Object.entries({ ...MEASURES, ...PARTS }).map(([key, name]) => [
      name,
      ...mediansOf(key).map((ms) => `${ms.toFixed(1)} ms`),
      figure(ratioOf(key), 'low'),
      key in MEASURES ? LIMIT_RATIO : '',
    ]),
  )
  return Object.keys(MEASURES).every((key) => ratioOf(key) <= LIMIT_RATIO)
}

function setSteps(
  app: App,
  library: string,
  exported: string,
): Record<string, () => Promise<void>> {
  const { page } = app
  const confirm = async (button: string, confirmation: string): Promise<void> => {
    await app.button(button).click()
    await app.dialog.locator('button', { hasText: confirmation }).click()
  }
  // By CSS: a search by role would itself stall the page that it waits on.
  const shown = (selector: string, hasText: string): Promise<void> =>
    page.locator(selector, { hasText }).waitFor({ timeout: 0 })
  return {
    Idle: () => page.waitForTimeout(IDLE_MS),
    async [BACKUP]() {
      while (listDatabaseBackups(library).length === 0) await page.waitForTimeout(PAUSE_MS)
    },
    async 'Choose, with the first count'() {
      await app.press('Control+2')
      await page.locator('.picker label', { hasText: RATERS[2] }).click()
      await shown('.figure', '100,000 episodes')
    },
    async Freeze() {
      await page.locator('form input').fill('Benchmark')
      await app.press('Enter')
      await shown('h2', 'Benchmark, version 1')
    },
    async Export() {
      app.answerFileDialog(exported)
      await app.button('Export…').click()
      await app.dialog.locator('input').uncheck()
      await app.dialog.locator('button.primary').click()
      await shown('.message', '100,000 clips')
    },
    async Remove() {
      await confirm('Remove…', 'Remove the set')
      await shown('h2', 'A new training set')
    },
  }
}

function forgetEarlierRuns(folder: string): void {
  const library = new Library(folder)
  for (const { id } of listSets(library)) removeSet(library, id)
  library.db.exec('DELETE FROM study_caches')
  library.close()
  rmSync(backupsFolder(folder), { recursive: true, force: true })
}

/** A label is saved four times a second throughout. */
async function watchSet(library: string, exported: string): Promise<boolean> {
  forgetEarlierRuns(library)
  const app = await launch(library)
  const edit = labelOn({ start: 0, acousticClass: 'snore' }, RATERS[0], 0)
  const steps: { name: string; ms: number; longestMs: number[] }[] = []
  try {
    for (const [name, step] of Object.entries(setSteps(app, library, exported))) {
      say(`${name}…`)
      await probe(app, 'watch', studyIdOf(1), edit, PAUSE_MS)
      const ms = await timedMs(step)
      const watched = await probe<number[][]>(app, 'stopWatching')
      steps.push({ name, ms, longestMs: watched.map((delays) => Math.max(...delays)) })
    }
  } finally {
    await app.quit()
    rmSync(exported, { recursive: true, force: true })
  }
  printTable(
    [
      '100,000 episodes',
      'Takes',
      'Longest frame',
      'Over idle',
      'Longest save',
      'Over idle',
      'Limit',
    ],
    steps.map(({ name, ms, longestMs }): Row => [
      name,
      `${(ms / 1000).toFixed(1)} s`,
      ...longestMs.flatMap((longest, i) => [
        `${Math.ceil(longest)} ms`,
        (longest / steps[0].longestMs[i]).toFixed(1),
      ]),
      name === BACKUP ? '' : `${LIMIT_STALL_MS} ms`,
    ]),
  )
  return steps.every(
    ({ name, longestMs }) => name === BACKUP || Math.max(...longestMs) <= LIMIT_STALL_MS,
  )
}

async function librariesIn(folder: string): Promise<string[]> {
  const libraries = NIGHTS.map((nights) => join(folder, `${nights}-nights`))
  const finished = join(folder, 'finished')
  if (existsSync(finished)) return libraries
  say('Making the libraries…')
  const patternFolder = join(folder, 'pattern')
  for (const path of [patternFolder, ...libraries]) rmSync(path, { recursive: true, force: true })
  const pattern = await makePattern(patternFolder)
  NIGHTS.forEach((nights, i) => makeLibrary(libraries[i], pattern, nights))
  writeFileSync(finished, '')
  return libraries
}

const { keep, only, rounds } = parseArgs({
  options: {
    keep: { type: 'string' },
    only: { type: 'string' },
    rounds: { type: 'string', default: '5' },
  },
}).values
await prepareWindow()
await inWorkFolder(keep, async (folder) => {
  const libraries = await librariesIn(folder)
  const { size } = statSync(join(libraries[1], 'library.sqlite'))
  console.log(
    `${counted(NIGHTS[1] * EPISODES_PER_NIGHT, 'episode')}, in a database of ${formatBytes(size)}\n`,
  )
  const sizesHold = only === 'set' || (await compareSizes(libraries, Number(rounds)))
  console.log()
  const setHolds = only === 'sizes' || (await watchSet(libraries[1], join(folder, 'exported')))
  if (!sizesHold || !setHolds) {
    console.error('A limit was missed.')
    process.exitCode = 1
  }
})
