import { ELECTRON_VITE, prepareApp } from './setup/prepare'
import { IS_ROOT, run } from './setup/shell'

await prepareApp()
run(process.execPath, [ELECTRON_VITE, 'dev', '--watch', ...(IS_ROOT ? ['--noSandbox'] : [])])
