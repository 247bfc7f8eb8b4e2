#!/usr/bin/env node
import { existsSync } from 'node:fs'

const built = new URL('../out/main/cli.cjs', import.meta.url)
if (existsSync(built)) {
  await import(built.href)
} else {
  console.error('stertor: not built yet. Run `npm run build` first.')
  process.exitCode = 1
}
