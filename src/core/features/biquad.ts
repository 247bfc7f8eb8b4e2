import { AUDIO_RATE_HZ } from '../model/audio'

/** `b` over `a`, with a₀ = 1. */
export type Biquad = [b0: number, b1: number, b2: number, a1: number, a2: number]

function section(hz: number, q: number): { cos: number; alpha: number } {
  const angle = (2 * Math.PI * hz) / AUDIO_RATE_HZ
  return { cos: Math.cos(angle), alpha: Math.sin(angle) / (2 * q) }
}

function over(a0: number, coefficients: Biquad): Biquad {
  return coefficients.map((value) => value / a0) as Biquad
}

/** Butterworth's, of the second order. */
export function lowPass(hz: number): Biquad {
  const { cos, alpha } = section(hz, Math.SQRT1_2)
  return over(1 + alpha, [(1 - cos) / 2, 1 - cos, (1 - cos) / 2, -2 * cos, 1 - alpha])
}

export function highPass(hz: number): Biquad {
  const { cos, alpha } = section(hz, Math.SQRT1_2)
  return over(1 + alpha, [(1 + cos) / 2, -1 - cos, (1 + cos) / 2, -2 * cos, 1 - alpha])
}

/** Lifts or lowers the octaves around `hz`. */
export function bell(hz: number, gainDb: number, q: number): Biquad {
  const { cos, alpha } = section(hz, q)
  const gain = 10 ** (gainDb / 40)
  return over(1 + alpha / gain, [
    1 + alpha * gain,
    -2 * cos,
    1 - alpha * gain,
    -2 * cos,
    1 - alpha / gain,
  ])
}

/** Keeps a decay into digital silence out of the denormal numbers, which are very slow. */
const DENORMAL_GUARD = 1e-25

export function filterInPlace(samples: Float32Array, biquad: Biquad): Float32Array {
  const [b0, b1, b2, a1, a2] = biquad
  let first = 0
  let second = 0
  for (let i = 0; i < samples.length; i++) {
    const input = samples[i] + DENORMAL_GUARD
    const output = b0 * input + first
    first = b1 * input + second - a1 * output
    second = b2 * input - a2 * output
    samples[i] = output
  }
  return samples
}

/** Three sections in one pass, which takes little longer than one does. */
export function filterThrice(samples: Float32Array, sections: readonly Biquad[]): Float32Array {
  const [[b0, b1, b2, a1, a2], [d0, d1, d2, c1, c2], [f0, f1, f2, e1, e2]] = sections
  let p1 = 0
  let p2 = 0
  let q1 = 0
  let q2 = 0
  let r1 = 0
  let r2 = 0
  for (let i = 0; i < samples.length; i++) {
    const x = samples[i] + DENORMAL_GUARD
    const p = b0 * x + p1
    p1 = b1 * x + p2 - a1 * p
    p2 = b2 * x - a2 * p
    const q = d0 * p + q1
    q1 = d1 * p + q2 - c1 * q
    q2 = d2 * p - c2 * q
    const r = f0 * q + r1
    r1 = f1 * q + r2 - e1 * r
    r2 = f2 * q - e2 * r
    samples[i] = r
  }
  return samples
}
