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

/** A stretch, measured against the room's noise at each moment. */
export interface AboveFloor {
  /** The noise power, band by band. */
  floor: Float32Array[]
  /** Energy and flux, with each band divided by its noise first. */
  energyDb: Float32Array
  fluxDb: Float32Array
}

function noiseFloors(power: Float32Array[]): Float32Array[] {
  const floors = power.map((band) => opening(runningMean(band, SMOOTHING_RADIUS), FLOOR_RADIUS))
  for (let i = 0; i < floors[0].length; i++) {
    let loudest = 0
    for (let band = 0; band < floors.length; band++) loudest = Math.max(loudest, floors[band][i])
    const least = Math.max(QUIETEST_POWER, loudest * BAND_RANGE)
    for (let band = 0; band < floors.length; band++) {
      if (floors[band][i] < least) floors[band][i] = least
    }
  }
  return floors
}

function meanRatioDb(bands: Float32Array[], floor: Float32Array[]): Float32Array {
  const ratio = new Float32Array(bands[0].length)
  bands.forEach((values, band) => {
    const noise = floor[band]
    for (let i = 0; i < ratio.length; i++) ratio[i] += values[i] / noise[i] / bands.length
  })
  return runningMean(ratio, 1).map((value) => powerToDb(Math.max(value, 0.01)))
}

/**
 * The floor follows the noise through fans, level changes and a camera's gain control. Dividing
 * band by band lets a faint breath at 1 kHz show beside a rumble that has far more power.
 */
export function measureAboveFloor({ power, flux }: Stretch): AboveFloor {
  const floor = noiseFloors(power)
  return { floor, energyDb: meanRatioDb(power, floor), fluxDb: meanRatioDb(flux, floor) }
}
