import { spawnSync, type SpawnSyncOptions } from 'node:child_process'
import { join } from 'node:path'
import { ROOT } from '../../src/library/runtime/installation'
import { say } from '../../src/setup/shell'

export { ROOT, say }

export function packageFolder(name: string): string {
  return join(ROOT, 'node_modules', name)
}

export function stop(message: string): never {
  say(message)
  process.exit(1)
}

/** Runs a step in view, and ends this process with its status if it fails. */
export function run(command: string, args: string[], options: SpawnSyncOptions = {}): void {
  const { status, error } = spawnSync(command, args, { cwd: ROOT, stdio: 'inherit', ...options })
  if (error) stop(`${command} could not be started: ${error.message}`)
  if (status !== 0) process.exit(status ?? 1)
}
