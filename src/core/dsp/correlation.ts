import { fftSizeFor, realFft, type RealFft } from './fft'
import { indexOfMax, mean } from './statistics'

/** Slides patterns along one long signal. */
export class Correlator {
  private readonly fft: RealFft
  private readonly spectrum: Float32Array
  private readonly length: number

  constructor(signal: Float32Array) {
    this.length = signal.length
    this.fft = realFft(fftSizeFor(signal.length))
    this.spectrum = this.fft.kernel(signal)
  }

  /** The dot product of `pattern` with the signal, for each position at which it fits inside. */
  slide(pattern: Float32Array): Float32Array {
    const { fft, length } = this
    const data = fft.data.fill(0)
    const last = pattern.length - 1
    if (last >= length) return new Float32Array(0)
    for (let i = 0; i <= last; i++) data[last - i] = pattern[i]
    fft.convolve(this.spectrum)
    return fft.data.slice(last, length)
  }
}

/** Pearson's r of two series of one length. It is 0 where either is flat. */
export function pearson(a: Float32Array, b: Float32Array): number {
  const meanA = mean(a)
  const meanB = mean(b)
  let shared = 0
  let spreadA = 0
  let spreadB = 0
  for (let i = 0; i < a.length; i++) {
    shared += (a[i] - meanA) * (b[i] - meanB)
    spreadA += (a[i] - meanA) ** 2
    spreadB += (b[i] - meanB) ** 2
  }
  return spreadA * spreadB > 0 ? shared / Math.sqrt(spreadA * spreadB) : 0
}

/** The indices of the highest values, best first, each more than `apart` from a better one. */
export function highestPeaks(values: ArrayLike<number>, count: number, apart: number): number[] {
  const left = Float32Array.from(values)
  const peaks: number[] = []
  while (peaks.length < count) {
    const peak = indexOfMax(left)
    if (!(left[peak] > -Infinity)) break
    peaks.push(peak)
    left.fill(-Infinity, Math.max(0, peak - apart), peak + apart + 1)
  }
  return peaks
}

/** Where the parabola through a peak and its neighbours has its top. */
export function interpolatePeak(values: Float32Array, peak: number): number {
  if (peak === 0 || peak === values.length - 1) return peak
  const curvature = values[peak - 1] - 2 * values[peak] + values[peak + 1]
  return curvature >= 0 ? peak : peak + (values[peak - 1] - values[peak + 1]) / (2 * curvature)
}
