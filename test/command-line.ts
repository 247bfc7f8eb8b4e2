import { vi } from 'vitest'
import { run } from '../src/cli/run'

/** Runs `stertor` within the test's process, and gives what a shell would see. */
export async function stertor(...args) {
  const printed = { stdout: '', stderr: '' }
  const to = (stream, end) => (text) => Boolean((printed[stream] += `${text}${end}`))
  const spies = [
    vi.spyOn(console, 'log').mockImplementation(to('stdout', '\n')),
    vi.spyOn(console, 'error').mockImplementation(to('stderr', '\n')),
    vi.spyOn(process.stdout, 'write').mockImplementation(to('stdout', '')),
    vi.spyOn(process.stderr, 'write').mockImplementation(to('stderr', '')),
  ]
  try {
    const status = await run(args)
    return { status, ...printed }
  } finally {
    for (const spy of spies) spy.mockRestore()
  }
}

export async function stertorJson(...args) {
  const { status, stdout, stderr } = await stertor(...args, '--json')
  if (status !== 0) throw new Error(stderr)
  return JSON.parse(stdout)
}
