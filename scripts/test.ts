// `npm test` runs everything; `npm test -- unit [ARGS]` and `npm test -- e2e [ARGS]` run one half.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { join } from 'node:path'
import { STRACE, VIRTUAL_DISPLAY } from '../src/setup/system-packages'
import { build, onVirtualDisplay, prepareApp } from './setup/prepare'
import { ROOT, packageFolder, stop } from './setup/shell'

const [half = 'all', ...args] = process.argv.slice(2)
if (!['all', 'unit', 'e2e'].includes(half)) stop('Usage: npm test [-- unit|e2e [ARGS]]')

// On Linux the windows always go to Xvfb: on a desktop they would take the keyboard.
const virtual = process.platform === 'linux'
await prepareApp(virtual ? [...VIRTUAL_DISPLAY, ...STRACE] : [])
build()

async function passes([command, ...commandArgs]: string[], isHeldBack: boolean): Promise<boolean> {
  const output = isHeldBack ? 'pipe' : 'inherit'
  const child = spawn(command, commandArgs, { cwd: ROOT, stdio: ['inherit', output, output] })
  const held: Buffer[] = []
  for (const stream of [child.stdout, child.stderr])
    stream?.on('data', (bytes: Buffer) => held.push(bytes))
  await once(child, 'close')
  process.stdout.write(Buffer.concat(held))
  return child.exitCode === 0
}

const vitest = [process.execPath, join(packageFolder('vitest'), 'vitest.mjs'), 'run', ...args]
const playwright = [
  process.execPath,
  join(packageFolder('@playwright/test'), 'cli.js'),
  'test',
  ...args,
]

// The real-app tests mostly wait, so the others run beside them, and print when they are done.
const isBoth = half === 'all'
const results = await Promise.all([
  half === 'e2e' || passes(isBoth ? [...vitest, '--maxWorkers', '50%'] : vitest, isBoth),
  half === 'unit' || passes(virtual ? onVirtualDisplay(playwright) : playwright, false),
])
if (isBoth)
  console.log(
    `\nUnit tests ${results[0] ? 'passed' : 'FAILED'}. Real-app tests ${results[1] ? 'passed' : 'FAILED'}.`,
  )
if (results.includes(false)) process.exitCode = 1
