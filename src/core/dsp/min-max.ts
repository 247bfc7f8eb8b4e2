/** The lowest and highest value under each pixel column. NaN where there is no signal. */
export interface Columns {
  min: Float32Array
  max: Float32Array
}

/**
 * Reduces `values` to columns. An item is `stride` values: one sample, or a (min, max) pair.
 * Column c covers the items from `edge(c)` to `edge(c + 1)`, which may be fractions.
 */
export function toColumns(
  values: Float32Array,
  stride: 1 | 2,
  columnCount: number,
  edge: (column: number) => number,
): Columns {
  const min = new Float32Array(columnCount).fill(NaN)
  const max = new Float32Array(columnCount).fill(NaN)
  for (let column = 0; column < columnCount; column++) {
    const from = Math.max(0, Math.floor(edge(column)) * stride)
    const to = Math.min(values.length, Math.ceil(edge(column + 1)) * stride)
    let low = Infinity
    let high = -Infinity
    for (let i = from; i < to; i++) {
      if (values[i] < low) low = values[i]
      if (values[i] > high) high = values[i]
    }
    if (low > high) continue
    min[column] = low
    max[column] = high
  }
  return { min, max }
}

/** The straight lines between samples, read at `position(c)`: for views finer than the samples. */
export function interpolateColumns(
  samples: Float32Array,
  columnCount: number,
  position: (column: number) => number,
): Columns {
  const values = Float32Array.from({ length: columnCount }, (_, column) => {
    const at = position(column)
    if (at < 0 || at >= samples.length) return NaN
    const before = samples[Math.floor(at)]
    const after = samples[Math.min(Math.ceil(at), samples.length - 1)]
    return before + (at % 1) * (after - before)
  })
  return { min: values, max: values }
}
