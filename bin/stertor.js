#!/usr/bin/env node
import { COMMAND_LINE, buildOnce, isBuilt } from './build.js'

if (process.argv[2] === 'setup') buildOnce()
if (isBuilt()) {
  await import(COMMAND_LINE.href)
} else {
  console.error('stertor: not built yet. Run `stertor setup`, or `npm run build` in a checkout.')
  process.exitCode = 1
}
