// Filters over a centred window of 2·radius + 1 values, which is cut short at the ends.

import { quantileOfSorted } from './statistics'

export function runningMean(values: Float32Array, radius: number): Float32Array {
  const { length } = values
  const means = new Float32Array(length)
  let sum = 0
  let count = 0
  for (let i = -radius; i < length; i++) {
    if (i + radius < length) {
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

/**
 * Van Herk's method. Cut into blocks as wide as the window, each window is the end of one block and
 * the start of the next, and both are known after one pass in each direction.
 */
function runningExtreme(values: Float32Array, radius: number, sign: 1 | -1): Float32Array {
  const { length } = values
  const extremes = new Float32Array(length)
  const width = 2 * radius + 1
  for (let first = 0; first < length; first += width) {
    const last = Math.min(length, first + width)
    let best = -Infinity
    // The part of each window up to `first + radius`, which all of this block's windows hold.
    for (let i = first + width - 1; i >= first; i--) {
      const at = i - radius
      if (at >= 0 && at < length && sign * values[at] > best) best = sign * values[at]
      if (i < last) extremes[i] = best
    }
    best = -Infinity
    for (let i = first; i < last; i++) {
      const at = i + radius
      if (at < length && sign * values[at] > best) best = sign * values[at]
      extremes[i] = sign * (best > extremes[i] ? best : extremes[i])
    }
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
  const placeOf = (value: number): number => {
    let low = 0
    for (let high = count; low < high;) {
      const middle = (low + high) >> 1
      if (sorted[middle] < value) low = middle + 1
      else high = middle
    }
    return low
  }
  for (let i = -radius; i < values.length; i++) {
    if (i > radius && !Number.isNaN(values[i - radius - 1])) {
      const place = placeOf(values[i - radius - 1])
      sorted.copyWithin(place, place + 1, count--)
    }
    if (i + radius < values.length && !Number.isNaN(values[i + radius])) {
      const place = placeOf(values[i + radius])
      sorted.copyWithin(place + 1, place, count++)
      sorted[place] = values[i + radius]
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
