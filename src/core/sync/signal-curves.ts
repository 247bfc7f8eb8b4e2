import { groupMeans, opening, runningMean } from '../dsp/running'
import { powerToDb, quantile } from '../dsp/statistics'
import type { Signal } from '../model/psg'
import { readCourse, readVibration } from './channel'
import { acrossGaps, centred, CURVE_RATE_HZ, inSamples, localPower, standardised } from './curve'

const SMOOTHING_SECONDS = 0.05

/** Whatever lasts longer than twice this is the room or the sensor, and not a breath. */
const FLOOR_SECONDS = 2

/** A level that wavers by less is only noise. */
const NOISE_DB = 1

/** A sensor's noise, at the least, as a share of the amplitude in its lively stretches. */
const NOISE_SHARE = 0.05

/** Averaging over about one breath follows the slow swing that a sensor makes after a gasp. */
const BASELINE_SECONDS = 2.5

/** Snores rise from a floor. Breathing that leaks into the channel swings both ways. */
const MIN_LEVEL_SKEW = 0.5

/** Smoothing this far flattens noise and spares snores, so little power is left without them. */
const SNORE_SECONDS = 0.25
const IDLE_POWER = 0.35

/** The floor follows fans, posture and a camera's gain control. */
export function aboveFloor(level: Float32Array): Float32Array {
  const smooth = runningMean(level, inSamples(SMOOTHING_SECONDS))
  const floor = opening(smooth, inSamples(FLOOR_SECONDS))
  for (let i = 0; i < smooth.length; i++) smooth[i] -= floor[i]
  return smooth
}

/** Each sound as a bump, whether a microphone or a snore sensor caught it. */
export function activity(levelDb: Float32Array): Float32Array {
  return standardised(aboveFloor(levelDb), NOISE_DB)
}

/** Never 0, so that a dead channel gives a flat curve. */
function noiseAmplitude(power: Float32Array): number {
  const live = groupMeans(power, CURVE_RATE_HZ).filter((value) => value > 0)
  return NOISE_SHARE * Math.sqrt(quantile(live, 0.75)) || 1
}

function skew(values: Float32Array): number {
  const deviations = centred(values)
  let squares = 0
  let cubes = 0
  for (let i = 0; i < deviations.length; i++) {
    const square = deviations[i] * deviations[i]
    squares += square
    cubes += square * deviations[i]
  }
  return cubes / values.length / (squares / values.length) ** 1.5
}

/** A snore sensor misses plain breathing that the room hears, so its long silences tell nothing. */
function whileSnoring(curve: Float32Array): Float32Array {
  const power = localPower(runningMean(curve, inSamples(SNORE_SECONDS)))
  for (let i = 0; i < curve.length; i++) if (power[i] < IDLE_POWER) curve[i] = NaN
  return curve
}

/** For a snore sensor or a microphone that gives the vibration itself. */
export function vibrationCurve(signal: Signal): Float32Array {
  return acrossGaps(readVibration(signal), (power) => {
    const least = noiseAmplitude(power) ** 2
    const levelDb = runningMean(power, 1)
    for (let i = 0; i < power.length; i++) levelDb[i] = powerToDb(Math.max(0, levelDb[i]) + least)
    return whileSnoring(activity(levelDb))
  })
}

/** For one that gives an envelope or a level, on any scale. Unknown throughout if it does not. */
export function levelCurve(signal: Signal): Float32Array {
  return acrossGaps(readCourse(signal), (level) => {
    if (!(skew(level) > MIN_LEVEL_SKEW)) return level.fill(NaN)
    const rise = aboveFloor(level)
    const noise = noiseAmplitude(localPower(rise))
    for (let i = 0; i < rise.length; i++) rise[i] = Math.sqrt(rise[i])
    return whileSnoring(standardised(rise, Math.sqrt(noise)))
  })
}

/** Each breath in as a bump, since that is when a sleeper snores. `sign` is that of a breath in. */
export function flowCurve(signal: Signal, sign: 1 | -1): Float32Array {
  return acrossGaps(readCourse(signal), (course) => {
    const inflow = runningMean(course, inSamples(BASELINE_SECONDS))
    for (let i = 0; i < course.length; i++) inflow[i] = Math.max(0, sign * (course[i] - inflow[i]))
    return standardised(inflow, noiseAmplitude(localPower(inflow)))
  })
}
