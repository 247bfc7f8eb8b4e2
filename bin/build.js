// Builds a Stertor that came as source, from git. It is plain JavaScript because nothing is built yet.
import { spawnSync } from 'node:child_process'
import { cpSync, existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, join } from 'node:path'
import { fileURLToPath } from 'node:url'

export const COMMAND_LINE = new URL('../out/main/cli.cjs', import.meta.url)

export const ROOT = fileURLToPath(new URL('..', import.meta.url))
const BUILDER = join('node_modules', 'electron-vite', 'bin', 'electron-vite.js')

export function isBuilt() {
  return existsSync(COMMAND_LINE)
}

function run(command, args, options) {
  if (spawnSync(command, args, { stdio: ['ignore', 2, 2], ...options }).status !== 0)
    throw new Error(`${[command, ...args].join(' ')} failed`)
}

/** In `folder` itself, whatever the npm that started this process was told. */
export function npm(words, folder) {
  const flags = '--prefix . --global=false --ignore-scripts --loglevel=error'
  run(`npm ${words} ${flags}`, [], { cwd: folder, shell: true })
}

function buildIn(folder) {
  run(process.execPath, [BUILDER, 'build', '--logLevel', 'warn'], { cwd: folder })
}

/** The build tools are large, so they go into a copy that is thrown away. */
function buildInCopy() {
  const partial = join(ROOT, 'out.part')
  // First, so that a folder that cannot be written is known before the long wait.
  mkdirSync(partial, { recursive: true })
  rmSync(partial, { recursive: true })
  const copy = mkdtempSync(join(tmpdir(), 'stertor-build-'))
  try {
    const filter = (path) => !['node_modules', '.git'].includes(basename(path))
    cpSync(ROOT, copy, { recursive: true, filter })
    npm('install --include=dev', copy)
    buildIn(copy)
    cpSync(join(copy, 'out'), partial, { recursive: true })
    rmSync(join(ROOT, 'out'), { recursive: true, force: true })
    renameSync(partial, join(ROOT, 'out'))
  } finally {
    rmSync(copy, { recursive: true, force: true })
  }
}

export function buildOnce() {
  if (isBuilt()) return
  console.error('Building Stertor…')
  try {
    if (existsSync(join(ROOT, BUILDER))) buildIn(ROOT)
    else buildInCopy()
  } catch (error) {
    console.error(
      `stertor: the build stopped (${error.message}). It needs npm’s registry, and the right to write to ${ROOT}.`,
    )
    process.exit(1)
  }
}
