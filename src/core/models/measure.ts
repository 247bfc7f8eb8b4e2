import { loadFft } from '../dsp/fft'
import { Random } from '../dsp/random'
import { variantOf } from '../features/augment'
import { loudestPart, normalised, soundFeatures } from '../features/sound-features'
import { thesisFeatures } from '../features/thesis-features'
import { shortened } from '../learn/rows'
import type { Features } from './example'
import type { Method } from './settings'

const VARIANT_COUNT = 4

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

/** Each sound gets variants of its own, and the same ones every time. */
function seedOf(samples: Float32Array): number {
  return samples.reduce((hash, sample) => (Math.imul(hash, 31) + Math.round(sample * 32768)) | 0, 0)
}

function variantsOf(samples: Float32Array): number[][] {
  const random = new Random(seedOf(samples))
  const even = normalised(samples)
  return Array.from({ length: VARIANT_COUNT }, () =>
    shortened(soundFeatures(variantOf(even, random))),
  )
}

/**
 * `samples` are one episode, unfiltered, at 16 kHz and from −1 to 1. `context` is its row of
 * `nightContext`. The same samples always give the same features, variants included.
 */
export function measureFeatures(
  samples: Float32Array,
  extras: Extras,
  context: number[] | null = null,
): Features {
  const part = loudestPart(samples)
  return {
    sound: shortened(soundFeatures(part)),
    variants: extras.variants ? variantsOf(part) : [],
    thesis: extras.thesis
      ? thesisFeatures(part).map((value) => Number(value.toPrecision(6)))
      : null,
    context,
  }
}
