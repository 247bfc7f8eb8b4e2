import { dirname, join } from 'node:path'
import { declaredElectron, fallbackElectron } from './electron'
import { prepareFfmpeg } from './ffmpeg'
import { IS_ROOT, packageFolder, run } from './shell'
import { NODE_NEEDS_COMPILED_SQLITE, ensureCompiledSqlite, needsOfCompiledSqlite } from './sqlite'
import {
  ELECTRON_LIBRARIES,
  UNZIP,
  VIRTUAL_DISPLAY,
  ensureSystemPackages,
  type Need,
} from './system-packages'

export const ELECTRON_VITE = join(packageFolder('electron-vite'), 'bin', 'electron-vite.js')

/** Chromium refuses to start its sandbox as root. Everyone else keeps it. */
export const ELECTRON_FLAGS = IS_ROOT ? ['--no-sandbox'] : []

export function hasDisplay(): boolean {
  return process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY)
}

export function prepareCommandLine(): void {
  const sqliteNeeds = NODE_NEEDS_COMPILED_SQLITE ? needsOfCompiledSqlite() : []
  ensureSystemPackages([...prepareFfmpeg(), ...sqliteNeeds])
  if (NODE_NEEDS_COMPILED_SQLITE) ensureCompiledSqlite()
}

/** Returns Electron's executable, and points the tools that this process starts at it. */
export async function prepareApp(furtherNeeds: Need[] = []): Promise<string> {
  const declared = declaredElectron()
  const compileSqlite = NODE_NEEDS_COMPILED_SQLITE || declared === null
  // Gathered first, so that someone who is not root is asked for one command and no more.
  ensureSystemPackages([
    ...ELECTRON_LIBRARIES,
    ...prepareFfmpeg(),
    ...(declared === null ? UNZIP : []),
    ...(compileSqlite ? needsOfCompiledSqlite() : []),
    ...furtherNeeds,
  ])
  if (compileSqlite) ensureCompiledSqlite()

  const executable = declared ?? (await fallbackElectron())
  process.env.ELECTRON_EXEC_PATH = executable
  if (declared === null) process.env.ELECTRON_OVERRIDE_DIST_PATH = dirname(executable)
  // Editors built on Electron leave this in their terminals, and it turns Electron into Node.
  delete process.env.ELECTRON_RUN_AS_NODE
  return executable
}

/** For a script that drives the window. Where there is no display, the script runs again under Xvfb. */
export async function prepareWindow(): Promise<void> {
  await prepareApp(hasDisplay() ? [] : VIRTUAL_DISPLAY)
  if (hasDisplay()) return build()
  runOnVirtualDisplay([...process.execArgv, ...process.argv.slice(1)])
  process.exit(0)
}

export function runOnVirtualDisplay(nodeArgs: string[]): void {
  run('xvfb-run', ['-a', '-s', '-screen 0 1920x1080x24', process.execPath, ...nodeArgs])
}

export function build(): void {
  run(process.execPath, [ELECTRON_VITE, 'build', '--logLevel', 'warn'])
}
