import type { Library } from './library'

/** SQLite lets a waiting writer try again after at most as long as it has waited, or this. */
const LONGEST_RETRY_MS = 100

const NEVER_WOKEN = new Int32Array(new SharedArrayBuffer(4))

/** One of many writes in a row. It then rests, so that a label that was waiting gets the lock. */
export function takeTurn<T>(library: Library, work: () => T): T {
  const startedMs = performance.now()
  const result = library.write(work)
  Atomics.wait(NEVER_WOKEN, 0, 0, Math.min(performance.now() - startedMs, LONGEST_RETRY_MS) + 2)
  return result
}
