// Filters over a centred window of 2·radius + 1 values, which is cut short at the ends.

export function runningMean(values: Float32Array, radius: number): Float32Array {
  const means = new Float32Array(values.length)
  let sum = 0
  let count = 0
  for (let i = -radius; i < values.length; i++) {
    if (i + radius < values.length) {
      sum += values[i + radius]
      count++
    }
    if (i > radius) {
      sum -= values[i - radius - 1]
      count--
    }
    if (i >= 0) means[i] = sum / count
  }
  return means
}

function runningExtreme(values: Float32Array, radius: number, sign: 1 | -1): Float32Array {
  const extremes = new Float32Array(values.length)
  const candidates = new Int32Array(values.length)
  let head = 0
  let tail = 0
  for (let i = -radius; i < values.length; i++) {
    const entering = i + radius
    if (entering < values.length) {
      const value = sign * values[entering]
      while (tail > head && sign * values[candidates[tail - 1]] <= value) tail--
      candidates[tail++] = entering
    }
    if (i < 0) continue
    if (candidates[head] < i - radius) head++
    extremes[i] = values[candidates[head]]
  }
  return extremes
}

export function runningMin(values: Float32Array, radius: number): Float32Array {
  return runningExtreme(values, radius, -1)
}

export function runningMax(values: Float32Array, radius: number): Float32Array {
  return runningExtreme(values, radius, 1)
}

/** Morphological opening: removes peaks narrower than the window, and follows steps and ramps. */
export function opening(values: Float32Array, radius: number): Float32Array {
  return runningMax(runningMin(values, radius), radius)
}

/** The mean of each whole group of `size` values. */
export function groupMeans(values: Float32Array, size: number): Float32Array {
  const means = new Float32Array(Math.floor(values.length / size))
  for (let group = 0; group < means.length; group++) {
    let sum = 0
    for (let i = group * size; i < (group + 1) * size; i++) sum += values[i]
    means[group] = sum / size
  }
  return means
}
