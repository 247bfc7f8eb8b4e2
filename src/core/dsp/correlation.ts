import { fftSizeFor, realFft, type RealFft } from './fft'
import { mean } from './statistics'

/** A stretch with under this share of the pattern's variance is flat, and matches nothing. */
const FLAT_VARIANCE_SHARE = 1e-3

/** Slides patterns along one long signal. */
export class Correlator {
  private readonly fft: RealFft
  private readonly kernel: Float32Array

  constructor(private readonly signal: Float32Array) {
    this.fft = realFft(fftSizeFor(signal.length))
    this.kernel = this.fft.kernel(signal)
  }

  /** Pearson's r of `pattern` with the signal, for each position at which it fits inside. */
  slide(pattern: Float32Array): Float32Array {
    const { signal, fft } = this
    const length = pattern.length
    const correlations = new Float32Array(Math.max(0, signal.length - length + 1))
    if (correlations.length === 0) return correlations

    const patternMean = mean(pattern)
    const data = fft.data.fill(0)
    let patternSpread = 0
    for (let i = 0; i < length; i++) {
      const deviation = pattern[i] - patternMean
      data[length - 1 - i] = deviation
      patternSpread += deviation ** 2
    }
    fft.convolve(this.kernel)

    let sum = 0
    let sumOfSquares = 0
    for (let last = 0; last < signal.length; last++) {
      sum += signal[last]
      sumOfSquares += signal[last] ** 2
      const first = last - length + 1
      if (first < 0) continue
      const spread = sumOfSquares - sum ** 2 / length
      if (patternSpread > 0 && spread > FLAT_VARIANCE_SHARE * patternSpread) {
        correlations[first] = data[last] / Math.sqrt(spread * patternSpread)
      }
      sum -= signal[first]
      sumOfSquares -= signal[first] ** 2
    }
    return correlations
  }
}

/** Where the parabola through a peak and its neighbours has its top. */
export function interpolatePeak(values: Float32Array, peak: number): number {
  if (peak === 0 || peak === values.length - 1) return peak
  const curvature = values[peak - 1] - 2 * values[peak] + values[peak + 1]
  return curvature >= 0 ? peak : peak + (values[peak - 1] - values[peak + 1]) / (2 * curvature)
}
