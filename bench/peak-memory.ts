import type { ChildProcess } from 'node:child_process'
import { subscribe, unsubscribe } from 'node:diagnostics_channel'
import { readFileSync } from 'node:fs'

const POLL_MS = 20

/** The most that was resident at once, in millions of bytes. */
export interface PeaksMb {
  /** Since this process started. */
  own: number
  /** Of the largest process that it started. Null where the system does not tell. */
  children: number | null
}

const inMb = (kibibytes: number): number => (kibibytes * 1024) / 1e6

/** Linux keeps the high-water mark itself, so a peak between two polls is not lost. */
function highWaterMb({ pid }: ChildProcess): number | null {
  try {
    const mark = /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))
    return mark && inMb(Number(mark[1]))
  } catch {
    return null
  }
}

export async function peakMemoryDuring<T>(
  work: () => Promise<T>,
): Promise<{ result: T; peaksMb: PeaksMb }> {
  const running = new Set<ChildProcess>()
  const follow = (message: unknown): void => {
    const child = (message as { process: ChildProcess }).process
    running.add(child.once('exit', () => running.delete(child)))
  }
  let children: number | null = null
  const poll = setInterval(() => {
    for (const peak of [...running].map(highWaterMb)) {
      if (peak !== null) children = Math.max(children ?? 0, peak)
    }
  }, POLL_MS)
  subscribe('child_process', follow)
  try {
    const result = await work()
    return { result, peaksMb: { own: inMb(process.resourceUsage().maxRSS), children } }
  } finally {
    unsubscribe('child_process', follow)
    clearInterval(poll)
  }
}
