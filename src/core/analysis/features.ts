import { inSeconds, peakOf } from '../dsp/runs'
import { mean, powerToDb, sum } from '../dsp/statistics'
import type { DetectedSound } from '../model/episode'
import { duration, shifted, type Interval } from '../time/interval'
import { BAND_COUNT, BAND_EDGES_HZ, FRAME_RATE_HZ, SILENCE_POWER } from './frames'
import type { AboveFloor } from './noise-floor'
import type { Stretch } from './stretches'

const LOW_BAND_COUNT = BAND_EDGES_HZ.indexOf(300)

/** A sound, with what is needed to hold it against the others of its night. */
export interface HeardSound extends DetectedSound {
  /** Its peak over the noise, with every band weighed alike: how easy it is to hear. */
  prominenceDb: number
  /** Its length, less what a lone peak or a faint tail adds. */
  effectiveSeconds: number
  /** Each band's level over the mean of all bands. */
  timbreDb: number[]
}

/** (Σa)² / Σa² of the amplitude over the noise, which is the whole length for an even sound. */
function effectiveFrames(power: Float32Array[], floor: Float32Array[], run: Interval): number {
  let amplitude = 0
  let energy = 0
  for (let frame = run.start; frame < run.end; frame++) {
    let excess = SILENCE_POWER
    for (let band = 0; band < BAND_COUNT; band++) {
      excess += Math.max(0, power[band][frame] - floor[band][frame])
    }
    amplitude += Math.sqrt(excess)
    energy += excess
  }
  return amplitude ** 2 / energy
}

/** Measures the sound in a run of a stretch's frames. */
export function measureSound(stretch: Stretch, aboveFloor: AboveFloor, run: Interval): HeardSound {
  const meanOver = (values: Float32Array): number =>
    sum(values.subarray(run.start, run.end)) / duration(run)
  const power = stretch.power.map(meanOver)
  const noise = aboveFloor.floor.map(meanOver)
  const excess = power.map((value, band) => Math.max(value - noise[band], Number.MIN_VALUE))
  const centreHz = (band: number): number => (BAND_EDGES_HZ[band] + BAND_EDGES_HZ[band + 1]) / 2
  const bandsDb = power.map((value, band) => powerToDb(Math.max(value, noise[band])))
  const meanDb = mean(bandsDb)
  return {
    ...inSeconds(shifted(run, stretch.firstFrame), FRAME_RATE_HZ),
    features: {
      levelDb: powerToDb(sum(power)),
      snrDb: powerToDb(sum(power) / sum(noise)),
      centroidHz: sum(excess.map((value, band) => (value / sum(excess)) * centreHz(band))),
      lowShare: sum(excess.slice(0, LOW_BAND_COUNT)) / sum(excess),
      flutter: Math.sqrt(meanOver(stretch.flutter) / sum(power)),
    },
    prominenceDb: peakOf(aboveFloor.energyDb, run),
    effectiveSeconds: effectiveFrames(stretch.power, aboveFloor.floor, run) / FRAME_RATE_HZ,
    timbreDb: bandsDb.map((db) => db - meanDb),
  }
}
