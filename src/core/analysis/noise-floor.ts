import { opening, runningMean } from '../dsp/running'
import { powerToDb } from '../dsp/statistics'
import { FRAME_RATE_HZ } from './frames'
import type { Stretch } from './stretches'

/** Short enough to fit between two snores. */
const SMOOTHING_RADIUS = Math.round(0.15 * FRAME_RATE_HZ)

/** Whatever lasts longer than twice this is the room, and not a breath. */
const FLOOR_RADIUS = 2 * FRAME_RATE_HZ

/** 16-bit rounding noise in one band: below it there is nothing to hear. */
const QUIETEST_POWER = 1e-11

/** A band this far under the loudest holds what a codec left over, and is not listened to. */
const BAND_RANGE = 1e-4

/** Gain control recovers by up to 12 dB a second. A sudden lift of the power is a sound. */
const MAX_SWELL_PER_FRAME = 16 ** (1 / FRAME_RATE_HZ)
const SUDDEN_LIFT = 1.4

/** A stretch, measured against the room's noise at each moment. */
export interface AboveFloor {
  /** The noise power, band by band. */
  floor: Float32Array[]
  /** Energy and flux, with each band divided by its noise first. */
  energyDb: Float32Array
  fluxDb: Float32Array
}

function leastFloorAt(floors: Float32Array[], frame: number): number {
  let loudest = 0
  for (let band = 0; band < floors.length; band++) loudest = Math.max(loudest, floors[band][frame])
  return Math.max(QUIETEST_POWER, loudest * BAND_RANGE)
}

/**
 * Gain control lets the noise swell until the next loud sound cuts it down, and an opening leaves
 * the tip of that sawtooth standing like a sound. The floor follows what lifts every band, slowly.
 */
function noiseFloors(power: Float32Array[]): Float32Array[] {
  const smooth = power.map((band) => runningMean(band, SMOOTHING_RADIUS))
  const floors = smooth.map((band) => opening(band, FLOOR_RADIUS))
  let gain = 1
  for (let i = 0; i < floors[0].length; i++) {
    const least = leastFloorAt(floors, i)
    let lift = Infinity
    for (let band = 0; band < floors.length; band++) {
      const floor = floors[band][i]
      if (floor > least && smooth[band][i] < lift * floor) lift = smooth[band][i] / floor
    }
    if (lift < gain * SUDDEN_LIFT) gain = Math.min(lift, gain * MAX_SWELL_PER_FRAME)
    for (let band = 0; band < floors.length; band++) {
      floors[band][i] = Math.max(least, gain * floors[band][i])
    }
  }
  return floors
}

function meanRatioDb(bands: Float32Array[], floor: Float32Array[]): Float32Array {
  const ratio = new Float32Array(bands[0].length)
  for (let band = 0; band < bands.length; band++) {
    const [values, noise] = [bands[band], floor[band]]
    for (let i = 0; i < ratio.length; i++) ratio[i] += values[i] / noise[i]
  }
  const ratioDb = runningMean(ratio, 1)
  for (let i = 0; i < ratioDb.length; i++)
    ratioDb[i] = powerToDb(Math.max(ratioDb[i] / bands.length, 0.01))
  return ratioDb
}

/**
 * The floor follows the noise through fans, level changes and a camera's gain control. Dividing
 * band by band lets a faint breath at 1 kHz show beside a rumble that has far more power.
 */
export function measureAboveFloor({ power, flux }: Stretch): AboveFloor {
  const floor = noiseFloors(power)
  return { floor, energyDb: meanRatioDb(power, floor), fluxDb: meanRatioDb(flux, floor) }
}
