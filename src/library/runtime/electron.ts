// Finds the Electron that the command line and the scripts start the app with.
import { spawnSync } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import manifest from '../../../package.json' with { type: 'json' }
import { UserError } from '../../core/errors'
import { IS_ROOT, ROOT, RUN_SETUP, cacheFolder } from './installation'

export const DECLARED_VERSION = manifest.devDependencies.electron.replace('^', '')
export const FALLBACK_VERSION = '33.2.1'

/** Chromium refuses to start its sandbox as root. Everyone else keeps it. */
export const ELECTRON_FLAGS = IS_ROOT ? ['--no-sandbox'] : []

export interface FoundElectron {
  path: string
  origin: 'setting' | 'download' | 'fallback'
}

export function hasDisplay(): boolean {
  return process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY)
}

/** Editors built on Electron leave a variable in their terminals that turns Electron into Node. */
export function appEnvironment(): NodeJS.ProcessEnv {
  return { ...process.env, ELECTRON_RUN_AS_NODE: undefined }
}

/** A checkout has the npm package `electron`. For an installed Stertor the set-up puts it in the cache. */
export function electronPackage(): string {
  const within = (folder: string): string => join(folder, 'node_modules', 'electron')
  return within(
    existsSync(within(ROOT)) ? ROOT : join(cacheFolder(), `npm-electron-${DECLARED_VERSION}`),
  )
}

export function fallbackExecutable(): string {
  return join(cacheFolder(), `electron-${FALLBACK_VERSION}`, 'electron')
}

/** Requiring the package would make it download its runtime. */
function downloaded(): FoundElectron[] {
  const pathFile = join(electronPackage(), 'path.txt')
  if (!existsSync(pathFile)) return []
  const path = join(electronPackage(), 'dist', readFileSync(pathFile, 'utf8'))
  return [{ path, origin: 'download' }]
}

/** The user's, the downloaded one, or the one that the set-up lays out on a closed network. */
export function findElectron(): FoundElectron | undefined {
  const { ELECTRON_EXEC_PATH: setting, ELECTRON_OVERRIDE_DIST_PATH: folder } = process.env
  if (setting && !existsSync(setting)) {
    throw new UserError(
      `Electron was not found at ${setting}, where ELECTRON_EXEC_PATH points. Correct or unset it.`,
    )
  }
  const given = setting || (folder && join(folder, 'electron'))
  const candidates: FoundElectron[] = [
    ...(given ? [{ path: resolve(given), origin: 'setting' } as const] : []),
    ...downloaded(),
    { path: fallbackExecutable(), origin: 'fallback' },
  ]
  return candidates.find(({ path }) => existsSync(path))
}

export function locateElectron(): FoundElectron {
  const found = findElectron()
  if (found) return found
  throw new UserError(
    `Electron, which shows the app and prints PDFs, is not installed. ${RUN_SETUP}`,
  )
}

/** Starts it as Node, which needs no display but does need all its system libraries. */
export function versionsOfElectron(path: string): { electron: string; napi: string } {
  const { stdout, stderr, error } = spawnSync(path, ['-p', 'JSON.stringify(process.versions)'], {
    env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' },
    encoding: 'utf8',
    timeout: 60_000,
  })
  const answer = /^\{.*"electron":.*\}/m.exec(stdout ?? '')
  if (answer) return JSON.parse(answer[0]) as { electron: string; napi: string }
  const why = error?.message ?? (stderr.trim().split('\n').at(-1) || 'it gave no version')
  const wayOut = process.env.ELECTRON_EXEC_PATH
    ? 'Correct or unset ELECTRON_EXEC_PATH.'
    : `${RUN_SETUP} If that does not help, delete Electron’s folder first.`
  throw new UserError(`Electron at ${path} does not start (${why}). ${wayOut}`)
}
