// `npm test` runs everything; `npm test -- unit [ARGS]` and `npm test -- e2e [ARGS]` run one half.
import { join } from 'node:path'
import { STRACE, VIRTUAL_DISPLAY } from '../src/setup/system-packages'
import { build, prepareApp, runOnVirtualDisplay } from './setup/prepare'
import { packageFolder, run, stop } from './setup/shell'

const [half = 'all', ...args] = process.argv.slice(2)
if (!['all', 'unit', 'e2e'].includes(half)) stop('Usage: npm test [-- unit|e2e [ARGS]]')

// On Linux the windows always go to Xvfb: on a desktop they would take the keyboard.
const virtual = process.platform === 'linux'
await prepareApp(virtual ? [...VIRTUAL_DISPLAY, ...STRACE] : [])
build()

if (half !== 'e2e') {
  run(process.execPath, [join(packageFolder('vitest'), 'vitest.mjs'), 'run', ...args])
}
if (half !== 'unit') {
  const playwright = [join(packageFolder('@playwright/test'), 'cli.js'), 'test', ...args]
  if (virtual) runOnVirtualDisplay(playwright)
  else run(process.execPath, playwright)
}
