// Each night of a queue runs in a process of its own: `stertor queue-night`, which is hidden.
import { fork } from 'node:child_process'
import { join } from 'node:path'
import type { NightImported, QueuedNight } from '../core/archive/queue'
import { UserError } from '../core/errors'
import type { Progress } from '../core/time/time-left'
import { importQueued } from '../library/archive/queue'
import { messageFor } from '../library/files/file-errors'
import { watchedJob } from '../library/job'
import { ROOT } from '../library/runtime/installation'
import { inLibrary, type LibraryOptions } from './options'
import { asJob } from './terminal'

export const NIGHT_COMMAND = 'queue-night'

/** A night in a long computation cannot hear a cancel. What it leaves is cleared by the next process. */
const CANCEL_GRACE_MS = 3000

type Answer = { imported: NightImported } | { why: string }

export function importInProcess(
  folder: string,
  night: QueuedNight,
  signal: AbortSignal,
  onProgress: (progress: Progress) => void,
): Promise<NightImported> {
  const child = fork(join(ROOT, 'bin', 'stertor.js'), [NIGHT_COMMAND, `--library=${folder}`], {
    stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
  })
  const cancel = (): void => {
    if (child.connected) child.disconnect()
    setTimeout(() => child.kill('SIGKILL'), CANCEL_GRACE_MS).unref()
  }
  signal.addEventListener('abort', cancel)
  let answer: Answer | undefined
  child.on('message', (message: Answer | Progress) => {
    if ('step' in message) return onProgress(message)
    answer = message
    child.disconnect()
  })
  return new Promise<NightImported>((resolve, reject) => {
    const end = (cause: string): void => {
      if (answer && 'imported' in answer) return resolve(answer.imported)
      reject(
        new UserError(answer?.why ?? `Its process stopped unexpectedly (${cause}). Try again.`),
      )
    }
    child.once('spawn', () => child.send(night, () => {}))
    child.on('error', (error) => end(error.message))
    child.once('exit', (status, killer) => end(killer ?? `exit status ${status}`))
  }).finally(() => signal.removeEventListener('abort', cancel))
}

/** The other end. It gives up once the queue lets go of it, which a killed queue does too. */
export async function answerQueue(options: LibraryOptions): Promise<void> {
  if (!process.send) throw new UserError('Only a queue runs this command. Use stertor import.')
  const send = (message: Answer | Progress): void => void process.send?.(message, () => {})
  const cancellation = new AbortController()
  const cancel = (): void => cancellation.abort()
  process.once('disconnect', cancel)
  const night = await new Promise<QueuedNight>((resolve) => process.once('message', resolve))
  try {
    const imported = await asJob(({ signal }) => {
      signal.addEventListener('abort', cancel)
      const job = watchedJob(cancellation.signal, send)
      return inLibrary(options, (library) => importQueued(library, night, job))
    })
    send({ imported })
  } catch (error) {
    const why = messageFor(error)
    if (why === null) console.error(error)
    send({ why: why ?? `Stertor met a fault of its own (${String(error)}).` })
  }
}
