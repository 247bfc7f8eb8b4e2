// Installs Stertor outside the checkout in each way that the manual names, and uses it there.
// `npm run check:install [-- WAY... --cold]`. The ways from git take the last commit.
import assert from 'node:assert/strict'
import { spawnSync } from 'node:child_process'
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { parseArgs } from 'node:util'
import { CAN_WATCH, networkCallsDuring, watched } from '../e2e/network-watch'
import { version } from '../package.json'
import { STRACE } from '../src/setup/system-packages'
import { LaunchedApp } from './checks/launched-app'
import {
  assertTwoPages,
  moveToVirtualDisplay,
  outsideFolder,
  step,
  writeNight,
} from './checks/steps'
import { build } from './setup/prepare'
import { ROOT, say, stop } from './setup/shell'

const WAYS = [
  ...['tarball', 'git'].flatMap((source) =>
    ['global', 'project'].flatMap((place) => [
      `${source}-${place}`,
      `${source}-${place}-noscripts`,
    ]),
  ),
  'checkout',
]

const { values, positionals } = parseArgs({
  options: { cold: { type: 'boolean' } },
  allowPositionals: true,
})
if (positionals.some((way) => !WAYS.includes(way))) stop(`The ways are: ${WAYS.join(' ')}`)
await moveToVirtualDisplay(STRACE)
if (!CAN_WATCH) say('strace cannot trace here, so the use of the network is not checked.')

const folder = outsideFolder()

/** A user's: without what `npm run` and the checkout's set-up have added. */
const env: NodeJS.ProcessEnv = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(npm_|INIT_CWD$|ELECTRON_(EXEC|OVERRIDE_DIST)_PATH$)/.test(name),
    ),
  ),
  PATH: process.env.PATH?.split(':')
    .filter((path) => !path.includes('node_modules'))
    .join(':'),
  ...(values.cold && { XDG_CACHE_HOME: join(folder, 'cache') }),
}

function output(cwd: string, program: string, ...args: string[]): string {
  const { status, stdout, stderr } = spawnSync(program, args, { cwd, env, encoding: 'utf8' })
  if (status !== 0) stop(`${stdout}${stderr}\nFailed: ${program} ${args.join(' ')}`)
  return stdout.trim()
}

const commit = output(ROOT, 'git', 'rev-parse', 'HEAD')

function tarball(): string {
  const path = join(folder, `stertor-${version}.tgz`)
  if (!existsSync(path)) output(ROOT, 'npm', 'pack', '--pack-destination', folder)
  return path
}

/** Gives the program. */
function install(way: string, place: string): string {
  if (way === 'checkout') {
    output(place, 'git', 'clone', ROOT, '.')
    output(place, 'git', 'checkout', commit)
    output(place, 'npm', 'ci')
    output(place, 'npm', 'run', 'build')
    assert.equal(output(place, 'npx', 'stertor', '--version'), version)
    return join(place, 'bin', 'stertor.js')
  }
  const source = way.startsWith('git') ? `git+${pathToFileURL(ROOT).href}#${commit}` : tarball()
  const words = ['install', source, ...(way.endsWith('noscripts') ? ['--ignore-scripts'] : [])]
  if (way.includes('global')) {
    // Without scripts, nothing can mend npm's link to its own clone: see bin/prepare.js.
    if (way === 'git-global-noscripts') words.push('--install-links')
    output(place, 'npm', ...words, '--global', '--prefix', place)
    return join(place, 'bin', 'stertor')
  }
  writeFileSync(join(place, 'package.json'), '{ "name": "lab-scripts", "private": true }')
  output(place, 'npm', ...words)
  return join(place, 'node_modules', '.bin', 'stertor')
}

async function use(program: string, place: string, night: string[]): Promise<void> {
  const stertor = <T>(...args: string[]): T => {
    const start = watched(program)
    const settings = Object.entries(start.env).map((setting) => setting.join('='))
    return JSON.parse(output(place, 'env', ...settings, start.program, ...args, '--json')) as T
  }

  const before = spawnSync(program, ['doctor'], { env, encoding: 'utf8' })
  if (before.status !== 0) {
    assert.match(before.stdout + before.stderr, /Run `stertor setup`/)
    await step('  doctor asks for `stertor setup`, which runs', () => stertor('setup'))
  }

  const library = ['--library', join(place, 'a library')]
  const networkCalls = await networkCallsDuring(() => {
    assert.ok(stertor<{ folder: string }>('doctor').folder.startsWith(place))
    const { study } = stertor<{ study: string }>(
      'import',
      ...night,
      '--patient',
      'P-017',
      ...library,
    )
    stertor('report', study, '--out', 'report.pdf', ...library)
  })
  assert.deepEqual(networkCalls, [])
  assertTwoPages(join(place, 'report.pdf'))

  const args = ['open', ...library, '--']
  const app = await LaunchedApp.start({ program, args, env, profile: join(place, 'profile') })
  await app.signIn('Dr Aydın')
  await app.openNight('P-017')
  await app.press('1')
  await app.saved()
  await app.quit()
  assert.equal(
    stertor<{ studies: { labelled: number }[] }>('studies', ...library).studies[0].labelled,
    1,
  )
}

if (!existsSync(join(ROOT, 'out'))) build()
const night = writeNight(join(folder, 'night'))
for (const way of positionals.length > 0 ? positionals : WAYS) {
  const place = join(folder, way)
  mkdirSync(place)
  const program = await step(`${way} installs`, () => install(way, place))
  await step(`${way} imports a night, prints its PDF and labels it in the app`, () =>
    use(program, place, night),
  )
  rmSync(place, { recursive: true, maxRetries: 5 })
}
