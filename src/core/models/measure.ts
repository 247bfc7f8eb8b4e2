import { loadFft } from '../dsp/fft'
import type { Features } from './example'
import type { Method } from './settings'

/** The parts of `Features` that cost more, and are measured only when asked for. */
export interface Extras {
  variants: boolean
  thesis: boolean
}

export function extrasFor(method: Method, use: 'training' | 'predicting'): Extras {
  return { variants: method === 'default' && use === 'training', thesis: method === 'thesis' }
}

/** Await it once before `measureFeatures`. */
export const prepareFeatures = loadFft

/**
 * `samples` are one episode, unfiltered, at 16 kHz and from −1 to 1. `context` is its row of
 * `nightContext`. The same samples always give the same features, variants included.
 */
export declare function measureFeatures(
  samples: Float32Array,
  extras: Extras,
  context?: number[] | null,
): Features
