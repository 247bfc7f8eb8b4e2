import { hannWindow, realFft } from '../dsp/fft'
import { mean, powerToDb } from '../dsp/statistics'
import { AUDIO_RATE_HZ } from '../model/audio'
import { filterThrice, highPass, lowPass } from './biquad'
import { bandsOf, FLUTTER_EDGES_HZ, MODULATION_EDGES_HZ } from './layout'

const ENVELOPE_RATE_HZ = 1000
const STEP = AUDIO_RATE_HZ / ENVELOPE_RATE_HZ

/** A quarter of a second, over which a snore's rate holds still. */
const FRAME = 256
const HOP = 64
const SIZE = 2 * FRAME
const WINDOW = hannWindow(FRAME)

/** In envelope samples: the swell that is slower than this is not flutter. */
const SWELL_RADIUS = 25
const SHORTEST_PULSE = 6
const LONGEST_PULSE = 60

const TINY = 1e-9

/** The mean magnitude in each millisecond. */
function envelopeOf(band: Float32Array): Float64Array {
  const envelope = new Float64Array(Math.floor(band.length / STEP))
  for (let i = 0; i < envelope.length; i++) {
    let total = 0
    for (let j = i * STEP; j < (i + 1) * STEP; j++) total += Math.abs(band[j])
    envelope[i] = total / STEP
  }
  return envelope
}

/** The power spectra of overlapping frames around `level`, added up. */
function summedSpectrum(values: Float64Array, level: number): Float64Array {
  const fft = realFft(SIZE)
  const data = fft.data
  const power = new Float64Array(SIZE / 2)
  for (let first = -FRAME / 2; first < values.length - FRAME / 2; first += HOP) {
    data.fill(0)
    const end = Math.min(FRAME, values.length - first)
    for (let i = Math.max(0, -first); i < end; i++) {
      data[i] = (values[first + i] - level) * WINDOW[i]
    }
    fft.forward()
    for (let bin = 1; bin < SIZE / 2; bin++) {
      power[bin] += data[2 * bin] * data[2 * bin] + data[2 * bin + 1] * data[2 * bin + 1]
    }
  }
  return power
}

/** In each band of modulation, the envelope's power there over all of its power, in dB. */
export function modulationSpectrum(envelope: Float64Array): number[] {
  const power = summedSpectrum(envelope, mean(envelope))
  const whole = (dot(envelope, envelope) * (3 / 8) * FRAME * SIZE) / (2 * HOP)
  const binAt = (hz: number): number => Math.round((hz * SIZE) / ENVELOPE_RATE_HZ)
  return bandsOf(MODULATION_EDGES_HZ).map(([low, high]) => {
    const inBand = power.subarray(binAt(low), binAt(high)).reduce((a, b) => a + b)
    return powerToDb(inBand / (whole + TINY) + 1e-5)
  })
}

/** Four terms at a time, since the search for a pulse rate spends its time here. */
function dot(a: Float64Array, b: Float64Array, lag = 0): number {
  const count = a.length - lag
  let total = 0
  let i = 0
  for (let j = lag; i + 3 < count; i += 4, j += 4) {
    total += a[j] * b[i] + a[j + 1] * b[i + 1] + (a[j + 2] * b[i + 2] + a[j + 3] * b[i + 3])
  }
  for (; i < count; i++) total += a[i + lag] * b[i]
  return total
}

function flutterOf(envelope: Float64Array): Float64Array {
  const totals = new Float64Array(envelope.length + 1)
  for (let i = 0; i < envelope.length; i++) totals[i + 1] = totals[i] + envelope[i]
  const flutter = new Float64Array(envelope.length)
  for (let i = 0; i < envelope.length; i++) {
    const start = Math.max(0, i - SWELL_RADIUS)
    const end = Math.min(envelope.length, i + SWELL_RADIUS + 1)
    const swell = (totals[end] - totals[start]) / (end - start)
    // Half way to an even loudness, so that one peak does not speak for the whole sound.
    flutter[i] = (envelope[i] - swell) / Math.sqrt(swell + TINY)
  }
  return flutter
}

/** How deep and how lopsided the pulses are, how regularly they come, and at what rate. */
function pulses(envelope: Float64Array, flutter: Float64Array): number[] {
  const energy = dot(flutter, flutter) + TINY
  let cubes = 0
  for (let i = 0; i < flutter.length; i++) cubes += flutter[i] * flutter[i] * flutter[i]
  let trough = 1
  let best = { rise: 0, lag: SHORTEST_PULSE }
  for (let lag = 2; lag <= LONGEST_PULSE; lag++) {
    const likeness = dot(flutter, flutter, lag) / energy
    trough = Math.min(trough, likeness)
    if (lag >= SHORTEST_PULSE && likeness - trough > best.rise) {
      best = { rise: likeness - trough, lag }
    }
  }
  return [
    powerToDb(energy / (mean(envelope) * envelope.length + TINY) + 1e-4),
    Math.asinh((cubes * Math.sqrt(flutter.length)) / energy ** 1.5),
    best.rise,
    Math.log2(ENVELOPE_RATE_HZ / best.lag),
  ]
}

/** The flapping of the palate, which shows in the envelope of every band at once. */
export function modulationFeatures(samples: Float32Array): number[] {
  const band = new Float32Array(samples.length)
  const envelopes = bandsOf(FLUTTER_EDGES_HZ).map(([low, high]) => {
    band.set(samples)
    // Twice, since the low bands are far the louder and would leak upwards.
    return envelopeOf(filterThrice(band, [highPass(low), highPass(low), lowPass(high)]))
  })
  const flutters = envelopes.map(flutterOf)
  const likeness = (a: Float64Array, b: Float64Array): number =>
    dot(a, b) / (Math.sqrt(dot(a, a) * dot(b, b)) + TINY)
  return [
    ...envelopes.flatMap((envelope, i) => [
      ...modulationSpectrum(envelope),
      ...pulses(envelope, flutters[i]),
    ]),
    ...flutters.slice(1).map((flutter, i) => likeness(flutter, flutters[i])),
  ]
}
