import { Random } from '../src/core/dsp/random'
import {
  CONTEXT_FEATURE_NAMES,
  SOUND_FEATURE_NAMES,
  THESIS_FEATURE_NAMES,
} from '../src/core/models/feature-names'

export const SET = { name: 'Made up', hash: 'abc' }

export const contextOf = (values) => CONTEXT_FEATURE_NAMES.map((name) => values[name] ?? 0)

/**
 * Gaussian features around a centre for each class, shifted by each patient's room. A class in
 * `alike` has the first class's centre, and only its context tells it apart.
 */
export function madeUpExamples({
  patients = 3,
  each = 8,
  classes = ['snore', 'other'],
  alike = [],
  spread = 1,
  inNights = false,
  seed = 1,
} = {}) {
  const random = new Random(seed)
  const size = SOUND_FEATURE_NAMES.length
  const around = (centre, by) => centre.map((value) => value + by * random.normal())
  const centres = classes.map(() => around(new Array(size).fill(0), 1))
  return Array.from({ length: patients }, (_, p) => {
    const room = around(new Array(size).fill(0), 0.3)
    return Array.from({ length: each * classes.length }, (_, i) => {
      const name = classes[i % classes.length]
      const centre = centres[alike.includes(name) ? 0 : i % classes.length]
      const sound = around(centre, spread).map((value, j) => value + room[j])
      const silence = name === 'post_apnea' ? random.between(12, 25) : random.between(1, 4)
      const context = contextOf({ silence_before_s: silence, snr_db: 10 + 5 * p })
      return {
        id: `${p}-${i}`,
        class: name,
        patient: `P${p}`,
        night: inNights ? `N${p}` : null,
        interval: inNights ? { start: 30 * i, end: 30 * i + 1 } : null,
        features: {
          sound,
          variants: [],
          thesis: sound.slice(0, THESIS_FEATURE_NAMES.length),
          context: inNights ? context : null,
        },
      }
    })
  }).flat()
}

/** Noise that flutters `flutterHz` times a second, as a snore does. With 0 it is a steady hiss. */
export function flutteringNoise(flutterHz, seconds = 0.5, seed = 1) {
  const random = new Random(seed)
  return Float32Array.from(
    { length: seconds * 16000 },
    (_, i) => 0.05 * random.noise() * (1 + 0.8 * Math.sin((2 * Math.PI * flutterHz * i) / 16000)),
  )
}
