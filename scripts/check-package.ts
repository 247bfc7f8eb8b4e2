// Takes the Linux app that `npm run package` built through a doctor's day, away from the checkout.
import { FuseV1Options, getCurrentFuseWire } from '@electron/fuses'
import { parse } from 'csv-parse/sync'
import assert from 'node:assert/strict'
import { cpSync, existsSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { dependencies } from '../package.json'
import { LaunchedApp, type Launch } from './checks/launched-app'
import {
  assertTwoPages,
  moveToVirtualDisplay,
  outsideFolder,
  step,
  writeNight,
} from './checks/steps'
import { ELECTRON_FLAGS } from './setup/prepare'
import { ROOT, stop } from './setup/shell'

const BUILT = join(
  ROOT,
  'dist',
  process.arch === 'x64' ? 'linux-unpacked' : `linux-${process.arch}-unpacked`,
)

const FUSES = {
  RunAsNode: false,
  EnableCookieEncryption: false,
  EnableNodeOptionsEnvironmentVariable: false,
  EnableNodeCliInspectArguments: false,
  EnableEmbeddedAsarIntegrityValidation: true,
  OnlyLoadAppFromAsar: true,
  LoadBrowserProcessSpecificV8Snapshot: false,
  GrantFileProtocolExtraPrivileges: false,
}

if (!existsSync(BUILT)) stop('Run `npm run package` first.')
await moveToVirtualDisplay([{ package: 'xdotool', command: 'xdotool' }])

const folder = outsideFolder()
const [installed, home] = ['Stertor app', 'home'].map((name) => join(folder, name))
cpSync(BUILT, installed, { recursive: true })
mkdirSync(home)
const { DISPLAY, XAUTHORITY } = process.env
const launch: Launch = {
  program: join(installed, 'stertor'),
  args: ELECTRON_FLAGS,
  // No Node and no ffmpeg on the PATH, and no cache of the set-up's in the home folder.
  env: { DISPLAY, XAUTHORITY, HOME: home, PATH: home },
  profile: join(folder, 'profile'),
}
const text = (...path: string[]): string => readFileSync(join(installed, ...path), 'utf8')

await step('the fuses read back as set', async () => {
  const wire = await getCurrentFuseWire(launch.program)
  const isOn = (name: string): boolean =>
    String.fromCharCode(wire[FuseV1Options[name as keyof typeof FUSES]] ?? 0) === '1'
  assert.deepEqual(Object.fromEntries(Object.keys(FUSES).map((name) => [name, isOn(name)])), FUSES)
})

await step('the licences are there, and no other app', () => {
  assert.deepEqual(readdirSync(join(installed, 'resources')).sort(), [
    'app.asar',
    'app.asar.unpacked',
    'ffmpeg',
    'licences',
  ])
  assert.match(text('LICENSE.electron.txt'), /Electron contributors/)
  assert.match(text('LICENSES.chromium.html'), /Chromium/)
  assert.match(text('resources', 'licences', 'stertor.txt'), /MIT License/)
  assert.match(text('resources', 'licences', 'ffmpeg.txt'), /ffmpeg version.*GNU GENERAL PUBLIC/s)
  const packages = text('resources', 'licences', 'packages.txt')
  for (const name of [...Object.keys(dependencies), 'react', 'uplot', 'zustand'])
    assert.ok(packages.includes(`## ${name} - `), `No licence of ${name}`)
  assert.match(packages, /SIL OPEN FONT LICENSE/i)
})

const night = writeNight(join(folder, 'night'))
let app = await LaunchedApp.start(launch)

await step('a night is imported, and its picture shows', async () => {
  await app.drop(...night)
  await app.dialog.getByText('RemLogic text').waitFor()
  await app.page.keyboard.type('P-017')
  await app.press('Enter')
  await app.dialog.getByText('Who is labelling?').waitFor()
  await app.signIn('Dr Aydın')
  await app.drawn()
  await app.page.waitForFunction(
    '[...document.querySelectorAll("video")].some((video) => video.videoWidth > 0)',
  )
})

await step('two episodes are labelled, and the app quits', async () => {
  await app.press('1', '2')
  await app.saved()
  await app.quit()
})

await step('it opens again, deaf to ELECTRON_RUN_AS_NODE, NODE_OPTIONS and --inspect', async () => {
  const [script, mark] = ['extra.cjs', 'mark'].map((name) => join(folder, name))
  writeFileSync(script, `require('fs').writeFileSync(${JSON.stringify(mark)}, '')`)
  app = await LaunchedApp.start({
    ...launch,
    args: [...launch.args, '--inspect=0'],
    env: { ...launch.env, ELECTRON_RUN_AS_NODE: '1', NODE_OPTIONS: `--require ${script}` },
  })
  await app.page.getByRole('row', { name: /P-017.*\b2 of/ }).waitFor()
  assert.doesNotMatch(app.log, /Debugger listening/)
  assert.ok(!existsSync(mark))
})

await step('the labels are exported', async () => {
  const path = join(folder, 'labels.csv')
  await app.openNight('P-017')
  await app.press('Control+e', 'Enter')
  app.saveAs('^Export', path)
  await app.page.getByText('2 labelled, to labels.csv').waitFor()
  const rows = parse<Record<string, string>>(readFileSync(path), { columns: true, bom: true })
  assert.deepEqual(
    rows.filter(({ status }) => status === 'label').map((row) => [row.class, row.rater]),
    [
      ['snore', 'Dr Aydın'],
      ['post_apnea', 'Dr Aydın'],
    ],
  )
})

await step('the report is saved as a PDF of two pages', async () => {
  const path = join(folder, 'report.pdf')
  await app.press('Control+5')
  await app.region('Page 2').waitFor()
  await app.button('Save as PDF…').click()
  app.saveAs('^Save', path)
  await app.page.getByText('report.pdf').waitFor()
  assertTwoPages(path)
  await app.quit()
})
