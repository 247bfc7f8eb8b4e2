import { GrowingArray } from '../dsp/growing-array'
import { inSeconds, peakOf, runsWhere } from '../dsp/runs'
import { contains, duration, joinNear, shifted, type Interval } from '../time/interval'
import { MAX_INNER_PAUSE_FRAMES, MIN_EPISODE_FRAMES, type Detector } from './detector'
import { measureSound, type HeardSound } from './features'
import { BAND_COUNT, FRAME_RATE_HZ, isSilent, levelDbOf, type Frame } from './frames'
import { measureAboveFloor } from './noise-floor'
import { StretchStream } from './stretches'
import { histogramMaxima, weightedThreshold } from './threshold'

/** The loudest value stands in for a second maximum that the histogram lacks. */
function thresholdOf(valuesDb: Float32Array): number {
  const recorded = valuesDb.filter((db) => !isSilent(db))
  if (recorded.length === 0) return Infinity
  const { first, second } = histogramMaxima(recorded)
  return weightedThreshold(first, second ?? peakOf(recorded, { start: 0, end: recorded.length }))
}

/**
 * Karcı's detector as published: a frame is sound where plain energy and flux both pass one pair
 * of thresholds. These come from the whole recording, so its frames are kept, at 9 MB an hour.
 */
export class ThesisDetector implements Detector {
  private readonly energyDb = new GrowingArray()
  private readonly fluxDb = new GrowingArray()
  private readonly power = new GrowingArray()
  private readonly flutter = new GrowingArray()

  push(frame: Frame): void {
    this.energyDb.push(levelDbOf(frame.power))
    this.fluxDb.push(levelDbOf(frame.flux))
    for (let band = 0; band < BAND_COUNT; band++) this.power.push(frame.power[band])
    this.flutter.push(frame.flutter)
  }

  end(): HeardSound[] {
    const runs = this.findRuns()
    const sounds: HeardSound[] = []
    const stretches = new StretchStream((stretch) => {
      const aboveFloor = measureAboveFloor(stretch)
      const own = shifted(stretch.own, stretch.firstFrame)
      for (const run of runs.filter(({ start }) => contains(own, start))) {
        // A fan can hold a run open past the stretch: it is then measured by its beginning.
        const { start, end } = shifted(run, -stretch.firstFrame)
        const measured = { start, end: Math.min(end, stretch.flutter.length) }
        sounds.push({
          ...measureSound(stretch, aboveFloor, measured),
          ...inSeconds(run, FRAME_RATE_HZ),
        })
      }
    })
    this.replayInto(stretches)
    return sounds
  }

  private findRuns(): Interval[] {
    const energyDb = this.energyDb.toArray()
    const fluxDb = this.fluxDb.toArray()
    const energyThreshold = thresholdOf(energyDb)
    const fluxThreshold = thresholdOf(fluxDb)
    const runs = runsWhere(
      energyDb.length,
      (frame) => energyDb[frame] > energyThreshold && fluxDb[frame] > fluxThreshold,
    )
    return joinNear(runs, MAX_INNER_PAUSE_FRAMES).filter(
      (run) => duration(run) >= MIN_EPISODE_FRAMES,
    )
  }

  private replayInto(stretches: StretchStream): void {
    const [power, flux] = [new Float32Array(BAND_COUNT), new Float32Array(BAND_COUNT)]
    const frame = { power, flux, flutter: 0 }
    for (let i = 0; i < this.flutter.length; i++) {
      for (let band = 0; band < BAND_COUNT; band++) {
        frame.power[band] = this.power.at(i * BAND_COUNT + band)
      }
      frame.flutter = this.flutter.at(i)
      stretches.push(frame)
    }
    stretches.end()
  }
}
