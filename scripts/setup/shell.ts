import { spawnSync, type SpawnSyncOptions } from 'node:child_process'
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs'
import { homedir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

export const ROOT = fileURLToPath(new URL('../..', import.meta.url))
export const IS_ROOT = process.getuid?.() === 0

/** Holds what is slow to make and survives `npm ci`. Safe to delete. */
export const CACHE = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'stertor')

export function packageFolder(name: string): string {
  return join(ROOT, 'node_modules', name)
}

export function say(message: string): void {
  console.error(message)
}

export function stop(message: string): never {
  say(message)
  process.exit(1)
}

export function succeeds(command: string, args: string[], options: SpawnSyncOptions = {}): boolean {
  return spawnSync(command, args, { stdio: 'ignore', ...options }).status === 0
}

/** Runs a step whose output matters only if it fails. */
export function runQuietly(command: string, args: string[], options: SpawnSyncOptions = {}): void {
  const result = spawnSync(command, args, { maxBuffer: 2 ** 28, ...options, encoding: 'utf8' })
  if (result.status === 0) return
  const output = result.error?.message ?? `${result.stdout}${result.stderr}`.slice(-4000)
  stop(`${output}\nSet-up failed at: ${command} ${args.join(' ')}`)
}

/** Runs a step in view, and ends this process with its status if it fails. */
export function run(command: string, args: string[], options: SpawnSyncOptions = {}): void {
  const { status, error } = spawnSync(command, args, { cwd: ROOT, stdio: 'inherit', ...options })
  if (error) stop(`${command} could not be started: ${error.message}`)
  if (status !== 0) process.exit(status ?? 1)
}

/** The folder is inside the cache, so that finished work moves into place with one rename. */
export function inScratchFolder(work: (folder: string) => void): void {
  mkdirSync(CACHE, { recursive: true })
  const folder = mkdtempSync(join(CACHE, 'scratch-'))
  const remove = (): void => rmSync(folder, { recursive: true, force: true })
  process.once('exit', remove)
  work(folder)
  remove()
}
