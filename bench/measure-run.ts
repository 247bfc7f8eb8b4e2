import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'

const POLL_MS = 100

export interface Run {
  seconds: number
  /** The most that was resident at once, in millions of bytes. NaN on any system but Linux. */
  ownMb: number
  /** The same, of the largest process that it started. */
  childrenMb: number
}

function readProc(path: string): string {
  try {
    return readFileSync(`/proc/${path}`, 'utf8')
  } catch {
    return ''
  }
}

/** Linux keeps the high-water mark itself, so a peak between two polls is not lost. */
function highWaterMb(pid: number | string): number {
  return (Number(/VmHWM:\s*(\d+)/.exec(readProc(`${pid}/status`))?.[1] ?? 0) * 1024) / 1e6
}

/** Times a command from its start to its end, and throws if it fails. */
export async function measureRun(command: string, args: string[]): Promise<Run> {
  const startedMs = performance.now()
  const child = spawn(command, args, { stdio: ['ignore', 'ignore', 'inherit'] })
  const { pid = 0 } = child
  let [ownMb, childrenMb] = process.platform === 'linux' ? [0, 0] : [NaN, NaN]
  const poll = setInterval(() => {
    const children = readProc(`${pid}/task/${pid}/children`).match(/\d+/g) ?? []
    ownMb = Math.max(ownMb, highWaterMb(pid))
    childrenMb = Math.max(childrenMb, ...children.map(highWaterMb))
  }, POLL_MS)
  await once(child, 'exit').finally(() => clearInterval(poll))
  if (child.exitCode !== 0) throw new Error(`${command} ${args.join(' ')} failed`)
  return { seconds: (performance.now() - startedMs) / 1000, ownMb, childrenMb }
}
