import type { Random } from '../dsp/random'

/** With no error among this many, the true rate is under about 11% at 95% confidence. */
export const SPOT_CHECK_SIZE = 30

const Z_95 = 1.959964

export function randomSample<T>(items: readonly T[], count: number, random: Random): T[] {
  const pool = [...items]
  return Array.from(
    { length: Math.min(count, pool.length) },
    () => pool.splice(Math.floor(random.next() * pool.length), 1)[0],
  )
}

/** Wilson's 95% interval for a share, which stays sensible at 0 errors. */
export function wilsonInterval(count: number, total: number): [number, number] {
  if (total === 0) return [0, 1]
  const share = count / total
  const pull = Z_95 ** 2 / total
  const half = Z_95 * Math.sqrt((share * (1 - share)) / total + pull / (4 * total))
  return [
    Math.max(0, (share + pull / 2 - half) / (1 + pull)),
    Math.min(1, (share + pull / 2 + half) / (1 + pull)),
  ]
}
