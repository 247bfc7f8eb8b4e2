// Severity's features of made-up nights, which cost nothing to make.
import { Random } from '../src/core/dsp/random'
import { BAND_COUNT, CYCLIC_HZ, FREQUENCIES_HZ, LINE_COUNT } from '../src/core/severity/grid'
import type { SeverityFeatures } from '../src/core/severity/types'

/** One AHI well inside each class. */
export const TYPICAL_AHIS = [2, 10, 22, 45]

/** Pauses follow the AHI, and all else is chance. */
export function madeUpFeatures(ahi: number, seed: number): SeverityFeatures {
  const random = new Random(seed)
  const transitions = Array.from({ length: 4 }, () =>
    Array.from({ length: 4 }, () => random.next() / 8),
  )
  transitions[3][3] = (ahi / 200) * random.between(0.9, 1.1)
  const magnitudes = new Float32Array(BAND_COUNT * LINE_COUNT)
  for (let band = 0; band < 3; band++) {
    for (let line = 0; line < 8; line++) magnitudes[band * LINE_COUNT + line] = random.next()
  }
  return {
    scope: 'whole night',
    scopeNote: '',
    seconds: 3600,
    transitions,
    publishedTransitions: transitions.toReversed(),
    cyclic: { frequenciesHz: FREQUENCIES_HZ, cyclicHz: CYCLIC_HZ, magnitudes, threshold: 0.2 },
  }
}
