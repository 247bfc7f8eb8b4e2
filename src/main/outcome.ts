import { CancelledError } from '../core/errors'
import { messageFor } from '../library/files/file-errors'
import type { Outcome } from '../preload/bridge'
import { logFault } from './log'

export async function outcomeOf(work: () => unknown): Promise<Outcome<unknown>> {
  try {
    return { value: await work() }
  } catch (error) {
    const message = messageFor(error)
    if (message === null) logFault(error)
    const failure =
      message ?? `Stertor met a fault of its own (${String(error)}). Your saved work is safe.`
    return { failure, cancelled: error instanceof CancelledError }
  }
}
