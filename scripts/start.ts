import { join } from 'node:path'
import { hasDisplay } from '../src/library/runtime/electron'
import { inScratchFolder } from '../src/setup/shell'
import { ELECTRON_FLAGS, build, prepareApp, prepareCommandLine } from './setup/prepare'
import { ROOT, run, say } from './setup/shell'

function analyseDemoNight(): void {
  say('There is no display, so Stertor analyses its synthetic demo night here.\n')
  inScratchFolder((folder) => {
    const stertor = (...args: string[]): void =>
      run(process.execPath, [join(ROOT, 'bin', 'stertor.js'), ...args], { cwd: folder })
    stertor('demo', '--out', '.')
    console.log()
    stertor('analyze', 'demo.mp4', '--psg', 'demo.edf', '--scoring', 'demo-scoring.txt')
  })
  say('\nFor your own nights, see `npx stertor --help`.')
}

if (hasDisplay()) {
  const electron = await prepareApp()
  build()
  run(electron, [...ELECTRON_FLAGS, ROOT, ...process.argv.slice(2)])
} else {
  prepareCommandLine()
  build()
  analyseDemoNight()
}
