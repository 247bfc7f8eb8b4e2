import { highPassTaps } from '../analysis/high-pass'
import { subtractNoise } from '../analysis/spectral-subtraction'
import { FirStream } from '../dsp/fir-stream'
import { groupMeans, runningMax, runningMean } from '../dsp/running'
import { clamp, dbToAmplitude, powerToDb } from '../dsp/statistics'
import { AUDIO_RATE_HZ } from '../model/audio'

const STEP_SAMPLES = AUDIO_RATE_HZ / 100

/** The gain comes down this long before a loud sound, and holds through it. */
const HOLD_STEPS = 25

/** The room's noise plays at `floorDb`, and each decibel above it adds only `slope`, up to `ceilingDb`. */
const CURVE = { floorDb: -40, slope: 0.55, ceilingDb: -14 }
const MAX_GAIN_DB = 55

export interface Treatment {
  /** The loudness of the night's quiet room, against which to level. Null plays the sound as recorded. */
  levelAboveDb: number | null
  denoised: boolean
}

function withoutHum(samples: Float32Array): Float32Array {
  const filtered = new Float32Array(samples.length)
  let written = 0
  const filter = new FirStream(highPassTaps(), (block) => {
    filtered.set(block, written)
    written += block.length
  })
  filter.push(samples)
  filter.end()
  return filtered
}

function gainsFor(samples: Float32Array, roomDb: number): Float32Array {
  const power = runningMax(
    groupMeans(
      samples.map((value) => value * value),
      STEP_SAMPLES,
    ),
    HOLD_STEPS,
  )
  const gainsDb = power.map((value) => {
    const levelDb = Math.max(roomDb, powerToDb(value))
    const wantedDb = Math.min(CURVE.ceilingDb, CURVE.floorDb + CURVE.slope * (levelDb - roomDb))
    return Math.min(MAX_GAIN_DB, wantedDb - levelDb)
  })
  // No wider than the hold, so that the gain is fully down when the loud sound comes.
  return runningMean(gainsDb, HOLD_STEPS).map(dbToAmplitude)
}

/** Makes a faint breath audible, and keeps the gasp after it from hurting. */
export function treatForListening(
  recorded: Float32Array,
  { levelAboveDb, denoised }: Treatment,
): Float32Array {
  const cleaned = (samples: Float32Array): Float32Array =>
    denoised ? subtractNoise(samples) : samples
  if (levelAboveDb === null) return cleaned(recorded)
  const filtered = withoutHum(recorded)
  // From the sound with its noise, or the levelling would bring the noise back up.
  const gains = gainsFor(filtered, levelAboveDb)
  const samples = cleaned(filtered)
  return samples.map((value, i) => {
    const position = clamp(i / STEP_SAMPLES - 0.5, 0, gains.length - 1)
    const before = gains[Math.floor(position)]
    return clamp(value * (before + (position % 1) * (gains[Math.ceil(position)] - before)), -1, 1)
  })
}
