import { Correlator, interpolatePeak } from '../dsp/correlation'
import { indexOfMax, sum } from '../dsp/statistics'
import { duration, midpoint } from '../time/interval'
import { excerpt, inSamples, type CurvePair } from './curve'
import { MAX_DRIFT, offsetAt, type Piece, type Timing } from './timing'

const MAX_WINDOW_SECONDS = 300
const MIN_WINDOWS = 12

/** How one window of a piece fits the PSG, at each lag around the one expected. */
interface Profile {
  /** From the middle of the piece to that of the window. */
  seconds: number
  /** The fraction of a sample by which the expected lag was rounded down. */
  remainder: number
  products: Float32Array
}

function profilesOf(curves: CurvePair, piece: Piece, drift: number, reach: number): Profile[] {
  const { rateHz, sound, psg } = curves
  const count = Math.max(MIN_WINDOWS, Math.ceil(duration(piece) / MAX_WINDOW_SECONDS))
  const length = Math.max(1, inSamples(duration(piece) / count, rateHz))
  return Array.from({ length: count }, (_, i) => {
    const first = inSamples(piece.start, rateHz) + i * length
    const audio = (first + length / 2) / rateHz
    const lag = offsetAt(piece, drift, audio) * rateHz
    const around = excerpt(psg, first + Math.floor(lag) - reach, length + 2 * reach)
    return {
      seconds: audio - midpoint(piece),
      remainder: lag - Math.floor(lag),
      products: new Correlator(around).slide(excerpt(sound, first, length)),
    }
  })
}

/** Adds the profiles up along a line that tilts by `samplesPerSecond`, and finds their peak. */
function stack(profiles: Profile[], samplesPerSecond: number): { peak: number; height: number } {
  const total = new Float32Array(profiles[0].products.length)
  for (const { seconds, remainder, products } of profiles) {
    const shift = Math.round(remainder + seconds * samplesPerSecond)
    const last = Math.min(total.length, total.length - shift)
    for (let i = Math.max(0, -shift); i < last; i++) total[i] += products[i + shift]
  }
  const peak = indexOfMax(total)
  return { peak: interpolatePeak(total, peak), height: total[peak] }
}

/**
 * The drift and the offsets, within `reachSeconds` of those given, that make the curves most
 * alike. A window that matches nothing has no peak to add, so it cannot pull the fit away.
 */
export function refit(curves: CurvePair, { drift, pieces }: Timing, reachSeconds: number): Timing {
  const { rateHz } = curves
  const reach = inSamples(reachSeconds, rateHz)
  const profiles = pieces.map((piece) => profilesOf(curves, piece, drift, reach))
  // One step tilts the longest piece by one sample.
  const step = 1 / (rateHz * Math.max(...pieces.map(duration)))
  const tilts = Array.from({ length: 4 * reach + 1 }, (_, i) => (i - 2 * reach) * step)
    .filter((tilt) => Math.abs(drift + tilt) <= MAX_DRIFT)
    .sort((a, b) => Math.abs(a) - Math.abs(b))
  const heights = tilts.map((tilt) => sum(profiles.map((own) => stack(own, tilt * rateHz).height)))
  const tilt = tilts[indexOfMax(heights)]
  return {
    drift: drift + tilt,
    pieces: pieces.map((piece, i) => {
      const shift = (stack(profiles[i], tilt * rateHz).peak - reach) / rateHz
      return { ...piece, offset: piece.offset + shift - tilt * midpoint(piece) }
    }),
  }
}
