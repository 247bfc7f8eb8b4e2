// Filters over a centred window of 2·radius + 1 values, which is cut short at the ends.

import { quantileOfSorted } from './statistics'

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

/** Morphological closing: fills valleys narrower than the window, and keeps steps in place. */
export function closing(values: Float32Array, radius: number): Float32Array {
  return runningMin(runningMax(values, radius), radius)
}

/** Leaves NaN out of each window, and gives NaN where a window holds nothing else. */
export function runningQuantile(values: Float32Array, radius: number, share: number): Float32Array {
  const quantiles = new Float32Array(values.length)
  const sorted = new Float32Array(2 * radius + 1)
  let count = 0
  for (let i = -radius; i < values.length; i++) {
    if (i > radius && !Number.isNaN(values[i - radius - 1])) {
      const place = sorted.indexOf(values[i - radius - 1])
      sorted.copyWithin(place, place + 1, count--)
    }
    if (i + radius < values.length && !Number.isNaN(values[i + radius])) {
      const entering = values[i + radius]
      let place = count++
      for (; place > 0 && sorted[place - 1] > entering; place--) sorted[place] = sorted[place - 1]
      sorted[place] = entering
    }
    if (i >= 0) quantiles[i] = quantileOfSorted(sorted, count, share)
  }
  return quantiles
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
