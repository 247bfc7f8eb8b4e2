// Sees, from the kernel's side, each network socket that a program or any of its children opens.
import { spawnSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

/** It takes Linux, and the right to trace. */
export const CAN_WATCH = spawnSync('strace', ['--trace=none', 'true']).status === 0

const NETWORK_CALL = /^\d+ +(socket\(AF_(INET|PACKET)|connect\(.*AF_INET)/

/** Chromium opens some sockets only to ask the kernel for a network card's name and kind. */
function networkCallsIn(log: string): string[] {
  const calls = log.match(/^\d+ +\w+\(.*/gm) ?? []
  return calls.filter((call, i) => {
    if (!NETWORK_CALL.test(call)) return false
    const next = calls.slice(i + 1).find((later) => parseInt(later) === parseInt(call))
    return !(call.includes('SOCK_DGRAM') && /SIOCGIFNAME|SIOCGIWNAME/.test(next ?? ''))
  })
}

let runs: { folder: string; logs: { path: string; debugPorts: number }[] } | null = null

/** How to start `program`. `debugPorts` counts those on which Playwright has it listen. */
export function watched(
  program: string,
  debugPorts = 0,
): { program: string; env: Record<string, string> } {
  if (!runs) return { program, env: {} }
  const path = join(runs.folder, String(runs.logs.length))
  runs.logs.push({ path, debugPorts })
  return {
    program: join(import.meta.dirname, 'network-watch.sh'),
    env: { WATCHED_PROGRAM: program, WATCHED_LOG: path },
  }
}

/** Gives the network calls of every program that `work` starts as `watched`, but for the debug ports. */
export async function networkCallsDuring(work: () => unknown): Promise<string[]> {
  const outer = runs
  const own: typeof runs = { folder: mkdtempSync(join(tmpdir(), 'stertor-watch-')), logs: [] }
  runs = CAN_WATCH ? own : null
  try {
    await work()
    return own.logs.flatMap(({ path, debugPorts }) => {
      const calls = networkCallsIn(readFileSync(path, 'utf8'))
      if (calls.length < debugPorts) throw new Error('The watch missed even the debug ports.')
      const isQuiet =
        calls.length === debugPorts && calls.every((call) => /socket\(.*SOCK_STREAM/.test(call))
      return isQuiet ? [] : calls
    })
  } finally {
    runs = outer
    rmSync(own.folder, { recursive: true })
  }
}
