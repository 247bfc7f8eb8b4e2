// Sees, from the kernel's side, each network socket that a program or any of its children opens.
import { spawnSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

/** It takes Linux, and the right to trace. */
export const CAN_WATCH = spawnSync('strace', ['--trace=none', 'true']).status === 0

const NETWORK_CALL = /^\d+ +(socket\(AF_(INET|PACKET)|connect\(.*AF_INET)/

let runs: { folder: string; logs: { path: string; debugPorts: number }[] } | null = null

/** How to start `program`. `debugPorts` counts those on which Playwright has it listen. */
export function watched(program: string, debugPorts = 0) {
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
  const own = { folder: mkdtempSync(join(tmpdir(), 'stertor-watch-')), logs: [] }
  runs = CAN_WATCH ? own : null
  try {
    await work()
    return own.logs.flatMap(({ path, debugPorts }) => {
      const calls = readFileSync(path, 'utf8')
        .split('\n')
        .filter((line) => NETWORK_CALL.test(line))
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
