import { loadFft, realFft } from '../dsp/fft'
import { sum } from '../dsp/statistics'
import { toSample } from '../model/audio'
import { duration, totalDuration, type Interval } from '../time/interval'
import { FRAME_COUNT, OVERHANG_SAMPLES, cleanWindow, type Envelope } from './clean-bands'
import { BAND_COUNT, ENVELOPE_RATE_HZ, LINE_COUNT, WINDOW_SECONDS } from './grid'

/** Hears of the share that is done. It stops the work by throwing. */
export type Pace = (share: number) => Promise<void>

export interface Heard {
  /** One for each stretch. */
  envelopes: Envelope[]
  /** The cyclic spectrum's magnitudes, band after band. */
  magnitudes: Float32Array
}

/**
 * Adds one window's cyclic spectrum: the Fourier transform, along time, of each band's power. It is
 * divided by the window's own power, so that neither the microphone nor a loud minute weighs in.
 */
function addCyclicSpectrum(bands: Float32Array[], into: Float32Array): void {
  const power = sum(bands.map(sum))
  if (power === 0) return
  const fft = realFft(FRAME_COUNT)
  const { data } = fft
  bands.forEach((values, band) => {
    data.set(values)
    fft.forward()
    for (let line = 0, at = 2; line < LINE_COUNT; line++, at += 2) {
      into[band * LINE_COUNT + line] += Math.sqrt(data[at] ** 2 + data[at + 1] ** 2) / power
    }
  })
}

/** Reads the stretches, which hold whole windows, once and in order. */
export async function listen(
  read: (fromSample: number, toSample: number) => Float32Array,
  stretches: readonly Interval[],
  pace: Pace,
): Promise<Heard> {
  await loadFft()
  const windowCount = Math.round(totalDuration(stretches) / WINDOW_SECONDS)
  const total = new Float32Array(BAND_COUNT * LINE_COUNT)
  const envelopes: Envelope[] = []
  let done = 0
  for (const stretch of stretches) {
    const seconds = Math.round(duration(stretch))
    const energy = new Float32Array(seconds * ENVELOPE_RATE_HZ)
    const overNoise = new Float32Array(energy.length)
    for (let second = 0; second < seconds; second += WINDOW_SECONDS) {
      await pace(done++ / windowCount)
      const first = toSample(stretch.start + second)
      const window = cleanWindow(read(first, first + toSample(WINDOW_SECONDS) + OVERHANG_SAMPLES))
      energy.set(window.energy, second * ENVELOPE_RATE_HZ)
      overNoise.set(window.overNoise, second * ENVELOPE_RATE_HZ)
      addCyclicSpectrum(window.bands, total)
    }
    envelopes.push({ energy, overNoise })
  }
  return { envelopes, magnitudes: total.map((magnitude) => magnitude / windowCount) }
}
