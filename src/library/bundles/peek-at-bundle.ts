import { CancelledError } from '../../core/errors'
import { UNWATCHED } from '../job'
import type { Manifest } from './manifest'
import { readBundle } from './read-bundle'

/** Reads a bundle only as far as its manifest. The files after it are not checked. */
export async function peekAtBundle(path: string): Promise<Manifest> {
  const reading = new AbortController()
  let peeked: Manifest | undefined
  const stopAt = (manifest: Manifest): null => {
    peeked = manifest
    reading.abort()
    return null
  }
  try {
    return await readBundle(path, stopAt, { ...UNWATCHED, signal: reading.signal })
  } catch (error) {
    if (peeked && error instanceof CancelledError) return peeked
    throw error
  }
}
