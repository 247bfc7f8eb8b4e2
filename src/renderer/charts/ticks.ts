const DECIMAL_STEPS = [0.01, 0.1, 1, 10, 100, 1000].flatMap((power) => [
  power,
  2 * power,
  5 * power,
])

/** At most `count` or so, at the smallest of `steps` that allows it. */
export function roundTicks(
  low: number,
  high: number,
  count: number,
  steps: readonly number[] = DECIMAL_STEPS,
): number[] {
  const step = steps.find((candidate) => candidate >= (high - low) / count) ?? (high - low) / count
  const first = Math.ceil(low / step)
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => (first + i) * step)
}
