import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync, readdirSync, watch } from 'node:fs'
import { namesIn } from '../../src/library/files/file-source'
import { isLockFile } from '../../src/library/store/locks'
import { ROOT } from '../setup/shell'

export interface Run {
  /** Of the process, and of the group that its children are in. */
  processId: number
  /** It was killed with the library open. */
  isKilled: boolean
  /** How long it had the library open. */
  openMs: number
  lines: string[]
}

/** The processes of a group that still run. Only Linux is asked. */
export function survivorsOf(groupId: number): number {
  return namesIn('/proc').filter((name) => {
    try {
      const [state, , group] = readFileSync(`/proc/${name}/stat`, 'utf8').split(') ')[1].split(' ')
      return Number(group) === groupId && state !== 'Z'
    } catch {
      return false
    }
  }).length
}

/** Kills the process alone, and not its children, `afterMs` after it has opened the library. */
export async function runAndKill(
  nodeArgs: string[],
  library: string,
  afterMs: number | null,
): Promise<Run> {
  const moments: number[] = []
  let timer: NodeJS.Timeout | undefined
  const watcher = watch(library, (event, name) => {
    if (event !== 'rename' || !name || !isLockFile(name)) return
    if (moments.push(performance.now()) === 1 && afterMs !== null)
      timer = setTimeout(() => child.kill('SIGKILL'), afterMs)
  })
  const child = spawn(process.execPath, nodeArgs, { cwd: ROOT, detached: true })
  const printed = { stdout: '', stderr: '' }
  for (const stream of ['stdout', 'stderr'] as const)
    child[stream].on('data', (text: Buffer) => (printed[stream] += String(text)))
  await once(child, 'close')
  clearTimeout(timer)
  watcher.close()
  if (child.exitCode) throw new Error(`${nodeArgs.join(' ')} failed: ${printed.stderr}`)
  return {
    processId: child.pid ?? NaN,
    isKilled: child.signalCode === 'SIGKILL' && readdirSync(library).some(isLockFile),
    openMs: (moments.at(1) ?? performance.now()) - moments[0],
    lines: printed.stdout.split('\n').slice(0, -1),
  }
}
