import { runningMean } from '../dsp/running'
import { peakOf, runsWhere, whereAbove } from '../dsp/runs'
import { clamp } from '../dsp/statistics'
import { duration, joinNear, type Interval } from '../time/interval'
import { MAX_INNER_PAUSE_FRAMES, MIN_EPISODE_FRAMES, type Detector } from './detector'
import { measureSound, type HeardSound } from './features'
import { FRAME_RATE_HZ, type Frame } from './frames'
import { measureAboveFloor, type AboveFloor } from './noise-floor'
import { splitAtChanges, splitAtValleys } from './splitting'
import { StretchStream, type Stretch } from './stretches'
import { histogramMaxima, weightedThreshold } from './threshold'

/** Bounds on a threshold's height over the noise, for histograms with no clear second maximum. */
const MIN_RISE_DB = 2
const MAX_RISE_DB = 4

/** Noise brushes a threshold now and then; a sound passes it by this much. */
const PEAK_MARGIN_DB = 1.5

/** An echo's tail is not part of the sound: the borders lie within this of its peak. */
const BORDER_RANGE_DB = 27

const VALLEY_RADIUS_FRAMES = 2

/** No recorded noise falls this far under its own floor. */
const SILENT_DB = -10

function thresholdOf(valuesDb: Float32Array): number {
  const { first, second } = histogramMaxima(valuesDb)
  return clamp(weightedThreshold(first, second ?? first), first + MIN_RISE_DB, first + MAX_RISE_DB)
}

function withoutTails(energyDb: Float32Array, thresholdDb: number, run: Interval): Interval {
  const borderDb = Math.max(thresholdDb, peakOf(energyDb, run) - BORDER_RANGE_DB)
  let { start, end } = run
  while (start < end && energyDb[start] < borderDb) start++
  while (start < end && energyDb[end - 1] < borderDb) end--
  return { start, end }
}

/** Energy draws the borders. Flux must confirm each run, so noise that only swells is left out. */
function findRuns({ power }: Stretch, { energyDb, fluxDb }: AboveFloor): Interval[] {
  // Digital silence would make a maximum of its own, under that of the noise.
  const recordedDb = whereAbove(energyDb, SILENT_DB)
  if (recordedDb.length === 0) return []
  const energyThreshold = thresholdOf(recordedDb)
  const fluxThreshold = thresholdOf(whereAbove(fluxDb, SILENT_DB, energyDb))
  const runs = runsWhere(energyDb.length, (frame) => energyDb[frame] > energyThreshold).filter(
    (run) =>
      peakOf(energyDb, run) > energyThreshold + PEAK_MARGIN_DB &&
      peakOf(fluxDb, run) > fluxThreshold,
  )
  const envelopeDb = runningMean(energyDb, VALLEY_RADIUS_FRAMES)
  return joinNear(runs, MAX_INNER_PAUSE_FRAMES)
    .flatMap((run) => splitAtValleys(envelopeDb, run))
    .flatMap((run) => splitAtChanges(power, run))
    .map((run) => withoutTails(energyDb, energyThreshold, run))
    .filter((run) => duration(run) >= MIN_EPISODE_FRAMES)
}

/** Karcı's energy and flux detector, on a few minutes at a time and against the noise floor. */
export class AdaptiveDetector implements Detector {
  private readonly sounds: HeardSound[] = []
  private readonly stretches = new StretchStream((stretch) => this.detect(stretch))

  push(frame: Frame): void {
    this.stretches.push(frame)
  }

  end(): HeardSound[] {
    this.stretches.end()
    return this.sounds
  }

  private detect(stretch: Stretch): void {
    const aboveFloor = measureAboveFloor(stretch)
    // Two stretches may draw a start a little differently, so each looks a second into the last.
    const earliest = stretch.own.start - FRAME_RATE_HZ
    for (const run of findRuns(stretch, aboveFloor)) {
      if (run.start < earliest || run.start >= stretch.own.end) continue
      const sound = measureSound(stretch, aboveFloor, run)
      if (sound.start >= (this.sounds.at(-1)?.end ?? 0)) this.sounds.push(sound)
    }
  }
}
