import { IS_ROOT } from '../src/library/runtime/installation'
import { ELECTRON_VITE, prepareApp } from './setup/prepare'
import { run } from './setup/shell'

await prepareApp()
run(process.execPath, [ELECTRON_VITE, 'dev', '--watch', ...(IS_ROOT ? ['--noSandbox'] : [])])
