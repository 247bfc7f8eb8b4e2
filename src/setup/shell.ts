import { spawnSync, type SpawnSyncOptions } from 'node:child_process'
import { mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { UserError } from '../core/errors'
import { cacheFolder } from '../library/runtime/installation'

export const DOWNLOAD_TIMEOUT_MS = 10 * 60_000

export function say(message: string): void {
  console.error(message)
}

export function succeeds(command: string, args: string[], options: SpawnSyncOptions = {}): boolean {
  return spawnSync(command, args, { stdio: 'ignore', ...options }).status === 0
}

/** Runs a step whose output matters only if it fails. */
export function runQuietly(command: string, args: string[], options: SpawnSyncOptions = {}): void {
  const result = spawnSync(command, args, { maxBuffer: 2 ** 28, ...options, encoding: 'utf8' })
  if (result.status === 0) return
  const output = result.error?.message ?? `${result.stdout}${result.stderr}`.slice(-4000)
  throw new UserError(`Set-up failed at: ${[command, ...args].join(' ')}\n${output}`)
}

/** In `folder` itself, whatever an npm that started this process was told. Windows needs the shell. */
export function npm(words: string, folder: string, env = process.env): void {
  runQuietly(`npm ${words} --prefix . --global=false`, [], { cwd: folder, env, shell: true })
}

/** The folder is inside the cache, so that finished work moves into place with one rename. */
export function inScratchFolder(work: (folder: string) => void): void {
  mkdirSync(cacheFolder(), { recursive: true })
  const folder = mkdtempSync(join(cacheFolder(), 'scratch-'))
  const remove = (): void => rmSync(folder, { recursive: true, force: true })
  process.once('exit', remove)
  work(folder)
  remove()
}

export function moveInPlace(folder: string, target: string): void {
  rmSync(target, { recursive: true, force: true })
  renameSync(folder, target)
}
