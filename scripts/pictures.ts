// Takes the manual's pictures of the real app, on synthetic nights. With --all DIR, of every screen in both themes and sizes.
import { existsSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { parseArgs } from 'node:util'
import { App, stertor } from '../e2e/app'
import { prepareWindow } from './setup/prepare'
import { ROOT } from './setup/shell'

const IN_MANUAL = [
  'workbench',
  'import',
  'sync',
  'contact-sheet',
  'spot-check',
  'agreement',
  'report',
  'cohort',
  'explore',
  'models',
]
const SIZES = [
  [1366, 768],
  [1920, 1080],
]
const OTHER_AHIS = [4, 12, 25, 60]

/** Jobs are slow on a busy machine. */
const PATIENCE_MS = 600_000

type Take = (name: string) => Promise<void>

function photographer(app: App, allFolder: string | undefined): Take {
  const take = async (folder: string, name: string): Promise<void> => {
    mkdirSync(folder, { recursive: true })
    await app.page.waitForTimeout(700)
    await app.page.screenshot({ path: join(folder, `${name}.png`) })
  }
  return async (name) => {
    await app.page.locator('.message, .job, [aria-busy=true]').last().waitFor({ state: 'detached' })
    if (IN_MANUAL.includes(name)) await take(join(ROOT, 'docs', 'pictures'), name)
    if (!allFolder) return
    for (const [width, height] of SIZES.toReversed()) {
      await app.resize(width, height)
      for (const colorScheme of ['dark', 'light'] as const) {
        await app.page.emulateMedia({ colorScheme })
        await take(
          resolve(process.env.INIT_CWD ?? '', allFolder),
          `${name}-${width}-${colorScheme}`,
        )
      }
    }
  }
}

const times = (count: number, ...keys: string[]): string[] =>
  Array<string[]>(count).fill(keys).flat()

async function labelling(app: App, take: Take, night: string): Promise<void> {
  await take('welcome')
  await app.drop(...['demo.mp4', 'demo.edf', 'demo-scoring.txt'].map((name) => join(night, name)))
  await app.dialog.getByLabel('Patient’s pseudonym').fill('Demo')
  await take('import')
  await app.press('Enter')
  await app.dialog.getByLabel('Your name').waitFor()
  await take('rater')
  await app.signIn('Rater A')
  await app.press('p')
  while (!(await app.region('Episode').innerText()).includes('Post-apnea')) await app.press('Enter')
  await app.press('End', 'j', 'p')
  await take('workbench')
  await app.press('q', 'Enter', 'Enter')
  await take('queue')
  await app.press('Escape', 'Control+2')
  await take('contact-sheet')
  await app.press('Control+3')
  await take('sync')
  await app.press('Control+1', 'b', '8', ...times(29, 'Enter'))
  await take('spot-check')
  await app.press('Tab', 'Enter', 'Control+5')
  await app.button('Show the heat maps').click()
  await app.page.locator('.transitions').waitFor()
  await take('report')
  await app.press('Control+6')
  await take('details')
}

async function secondRater(app: App, take: Take): Promise<void> {
  await app.signIn('Rater B')
  await app.press(
    'Control+1',
    'Home',
    ...times(3, ...times(14, 'Enter'), '1', 'Enter', '8'),
    'Control+4',
  )
  await take('agreement')
  await app.press('Shift+Q')
  await take('adjudication')
  await app.signIn('Rater C', 'without the PSG')
  await take('blind')
  await app.signIn('Rater A')
  await app.press('Control+w')
}

async function research(app: App, take: Take): Promise<void> {
  for (const ahi of OTHER_AHIS.slice(2)) {
    await app.openNight(`Demo ${ahi}`)
    await app.press('Home', 'i', 'End', 'o', 'Enter', 'Control+w')
  }
  await take('studies')
  await app.press('Control+4')
  await take('cohort')
  await app.press('Control+5')
  await take('severity')
  await app.press('Control+2')
  await app.page.getByLabel('…from one patient').fill('25')
  await app.page.getByLabel('Name', { exact: true }).fill('Demo sounds')
  await take('new-set')
  await app.press('Enter')
  await app.button('Plot').click()
  await app.page.locator('.scatter').waitFor()
  await take('explore')
  await app.button('Train a model…').click()
  await take('train')
  await app.press('Enter')
  await app.region('Accuracy').waitFor()
  await take('models')
  await app.button('Apply to a night…').click()
  await app.dialog.getByLabel('Night').selectOption({ index: 2 })
  await app.button('Apply').click()
  await app.region('Decision guide').waitFor()
  await app.press('q')
  await take('decision-guide')
}

const { all, keep } = parseArgs({
  options: { all: { type: 'string' }, keep: { type: 'string' } },
}).values
await prepareWindow()
const folder = mkdtempSync(join(tmpdir(), 'stertor-pictures-'))
const library = join(folder, 'library')

function demoNight(ahi: number, hours: number): string {
  const night = resolve(process.env.INIT_CWD ?? '', keep ?? folder, `night ${ahi}`)
  if (!existsSync(night))
    stertor(
      'demo',
      '--out',
      night,
      '--hours',
      String(hours),
      '--ahi',
      String(ahi),
      '--seed',
      String(ahi),
    )
  return night
}

const app = await App.launch(library)
try {
  const take = photographer(app, all)
  app.page.setDefaultTimeout(PATIENCE_MS)
  await app.resize(1366, 768)
  await labelling(app, take, demoNight(40, 0.5))
  for (const ahi of OTHER_AHIS)
    stertor('import', demoNight(ahi, 0.2), '--patient', `Demo ${ahi}`, '--library', library)
  await secondRater(app, take)
  await research(app, take)
} finally {
  await app.quit()
  rmSync(folder, { recursive: true, force: true })
}
