// Where this copy of Stertor is: in a checkout, among npm's packages, or in the desktop app.
import { existsSync } from 'node:fs'
import { createRequire } from 'node:module'
import { homedir } from 'node:os'
import { dirname, join } from 'node:path'

function nearestPackage(folder: string): string {
  return existsSync(join(folder, 'package.json')) ? folder : nearestPackage(dirname(folder))
}

export const ROOT = nearestPackage(import.meta.dirname)

export const IS_ROOT = process.getuid?.() === 0

export const RUN_SETUP = 'Run `stertor setup`.'
export const REINSTALL = 'Install Stertor again, or run `npm ci` in a checkout.'

/** Holds what is slow to make, and outlasts an update. Safe to delete. */
export function cacheFolder(): string {
  return join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'stertor')
}

/** npm may have put a package inside Stertor or beside it, or have left an optional one out. */
export function findPackage(name: string): string | null {
  try {
    return dirname(createRequire(import.meta.url).resolve(`${name}/package.json`))
  } catch {
    return null
  }
}
