// What a script in a checkout needs, beyond the set-up that an installed Stertor has too.
import { copyFileSync, mkdirSync, renameSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { messageFor } from '../../src/library/files/file-errors'
import { ELECTRON_FLAGS, hasDisplay } from '../../src/library/runtime/electron'
import { BUILT_BINARY, findCompiledSqlite, sqlitePackage } from '../../src/library/runtime/sqlite'
import { setUpApp, setUpCommandLine } from '../../src/setup/set-up'
import { VIRTUAL_DISPLAY, type Need } from '../../src/setup/system-packages'
import { packageFolder, run, stop } from './shell'

export { ELECTRON_FLAGS }

export const ELECTRON_VITE = join(packageFolder('electron-vite'), 'bin', 'electron-vite.js')

export function explain(error: unknown): never {
  const message = messageFor(error)
  if (message === null) throw error
  stop(message)
}

/** Tests load better-sqlite3 themselves, and the desktop app takes its folder along. */
function putCompiledSqliteInPackage(): void {
  const compiled = findCompiledSqlite()
  const installed = join(sqlitePackage(), BUILT_BINARY)
  if (!compiled || compiled === installed) return
  mkdirSync(dirname(installed), { recursive: true })
  copyFileSync(compiled, `${installed}.part`)
  renameSync(`${installed}.part`, installed)
}

export function prepareCommandLine(): void {
  try {
    setUpCommandLine()
  } catch (error) {
    explain(error)
  }
  putCompiledSqliteInPackage()
}

/** Returns Electron's executable, and points the tools that this process starts at it. */
export async function prepareApp(furtherNeeds: Need[] = []): Promise<string> {
  const { path, origin } = await setUpApp(furtherNeeds).catch(explain)
  putCompiledSqliteInPackage()
  process.env.ELECTRON_EXEC_PATH = path
  if (origin === 'fallback') process.env.ELECTRON_OVERRIDE_DIST_PATH = dirname(path)
  // Editors built on Electron leave this in their terminals, and it turns Electron into Node.
  delete process.env.ELECTRON_RUN_AS_NODE
  return path
}

/** For a script that drives the window. Where there is no display, the script runs again under Xvfb. */
export async function prepareWindow(): Promise<void> {
  await prepareApp(hasDisplay() ? [] : VIRTUAL_DISPLAY)
  if (hasDisplay()) return build()
  runAgainOnVirtualDisplay()
}

export function runAgainOnVirtualDisplay(): never {
  runOnVirtualDisplay([...process.execArgv, ...process.argv.slice(1)])
  process.exit(0)
}

export function runOnVirtualDisplay(nodeArgs: string[]): void {
  run('xvfb-run', ['-a', '-s', '-screen 0 1920x1080x24', process.execPath, ...nodeArgs])
}

export function build(): void {
  run(process.execPath, [ELECTRON_VITE, 'build', '--logLevel', 'warn'])
}
