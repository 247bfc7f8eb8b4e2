import { runningMean } from '../dsp/running'
import { clamp, powerToDb, sum } from '../dsp/statistics'
import type { DetectedSound, EpisodeFeatures } from '../model/episode'
import { duration, joinNear, type Interval } from '../time/interval'
import { BAND_EDGES_HZ, FRAME_RATE_HZ } from './frames'
import { measureAboveFloor, type AboveFloor } from './noise-floor'
import type { Stretch } from './stretches'
import { histogramMaxima, weightedThreshold } from './threshold'

const THRESHOLD_WEIGHT = 5

/** Bounds on a threshold's height over the noise, for histograms with no clear second maximum. */
const MIN_RISE_DB = 2
const MAX_RISE_DB = 4

/** Noise brushes a threshold now and then; a sound passes it by this much. */
const PEAK_MARGIN_DB = 1.5

/** An echo's tail is not part of the sound: the borders lie within this of its peak. */
const BORDER_RANGE_DB = 27

/** A gasp comes in bursts, and is one episode. */
const MAX_INNER_PAUSE_FRAMES = 0.2 * FRAME_RATE_HZ

/**
 * Where breathing never falls silent, one run holds many breaths. A run longer than `seconds` is
 * cut at a valley of `depthDb`: the longer it is, the less it can be one sound.
 */
const SPLITS = [
  { seconds: 1.6, depthDb: 6 },
  { seconds: 3, depthDb: 2 },
]
const VALLEY_RADIUS_FRAMES = 2

/** Anything shorter is a click. */
const MIN_EPISODE_FRAMES = 0.2 * FRAME_RATE_HZ

const LOW_BAND_COUNT = BAND_EDGES_HZ.indexOf(300)

function thresholdOf(valuesDb: Float32Array): number {
  const { first, second } = histogramMaxima(valuesDb)
  const threshold = weightedThreshold(first, second ?? first, THRESHOLD_WEIGHT)
  return clamp(threshold, first + MIN_RISE_DB, first + MAX_RISE_DB)
}

function runsWhere(length: number, holds: (frame: number) => boolean): Interval[] {
  const runs: Interval[] = []
  for (let frame = 0; frame < length; frame++) {
    if (!holds(frame)) continue
    const last = runs.at(-1)
    if (last?.end === frame) last.end++
    else runs.push({ start: frame, end: frame + 1 })
  }
  return runs
}

function peakOf(values: Float32Array, { start, end }: Interval): number {
  return values.subarray(start, end).reduce((a, b) => Math.max(a, b))
}

function withoutTails(energyDb: Float32Array, thresholdDb: number, run: Interval): Interval {
  const borderDb = Math.max(thresholdDb, peakOf(energyDb, run) - BORDER_RANGE_DB)
  let { start, end } = run
  while (start < end && energyDb[start] < borderDb) start++
  while (start < end && energyDb[end - 1] < borderDb) end--
  return { start, end }
}

/** The frame that lies furthest under the lower of the peaks on its two sides. */
function deepestValley(envelopeDb: Float32Array): { frame: number; depthDb: number } {
  const peakAfter = envelopeDb.slice()
  for (let i = peakAfter.length - 2; i >= 0; i--)
    peakAfter[i] = Math.max(peakAfter[i], peakAfter[i + 1])
  let deepest = { frame: 0, depthDb: 0 }
  let peakBefore = -Infinity
  envelopeDb.forEach((db, frame) => {
    peakBefore = Math.max(peakBefore, db)
    const depthDb = Math.min(peakBefore, peakAfter[frame]) - db
    if (depthDb > deepest.depthDb) deepest = { frame, depthDb }
  })
  return deepest
}

function splitAtValleys(envelopeDb: Float32Array, run: Interval): Interval[] {
  const rule = SPLITS.findLast(({ seconds }) => duration(run) > seconds * FRAME_RATE_HZ)
  if (!rule) return [run]
  const valley = deepestValley(envelopeDb.subarray(run.start, run.end))
  if (valley.depthDb < rule.depthDb) return [run]
  const cut = run.start + valley.frame
  return [
    ...splitAtValleys(envelopeDb, { start: run.start, end: cut }),
    ...splitAtValleys(envelopeDb, { start: cut + 1, end: run.end }),
  ]
}

/** Energy draws the borders. Flux must confirm each run, so noise that only swells is left out. */
function findRuns({ energyDb, fluxDb }: AboveFloor): Interval[] {
  const energyThreshold = thresholdOf(energyDb)
  const fluxThreshold = thresholdOf(fluxDb)
  const runs = runsWhere(energyDb.length, (frame) => energyDb[frame] > energyThreshold).filter(
    (run) =>
      peakOf(energyDb, run) > energyThreshold + PEAK_MARGIN_DB &&
      peakOf(fluxDb, run) > fluxThreshold,
  )
  const envelopeDb = runningMean(energyDb, VALLEY_RADIUS_FRAMES)
  return joinNear(runs, MAX_INNER_PAUSE_FRAMES)
    .flatMap((run) => splitAtValleys(envelopeDb, run))
    .map((run) => withoutTails(energyDb, energyThreshold, run))
    .filter((run) => duration(run) >= MIN_EPISODE_FRAMES)
}

function measure(stretch: Stretch, { floor }: AboveFloor, run: Interval): EpisodeFeatures {
  const meanOver = (values: Float32Array): number =>
    sum(values.subarray(run.start, run.end)) / duration(run)
  const power = stretch.power.map(meanOver)
  const noise = floor.map(meanOver)
  const excess = power.map((value, band) => Math.max(value - noise[band], Number.MIN_VALUE))
  const centreHz = (band: number): number => (BAND_EDGES_HZ[band] + BAND_EDGES_HZ[band + 1]) / 2
  return {
    levelDb: powerToDb(sum(power)),
    snrDb: powerToDb(sum(power) / sum(noise)),
    centroidHz: sum(excess.map((value, band) => (value / sum(excess)) * centreHz(band))),
    lowShare: sum(excess.slice(0, LOW_BAND_COUNT)) / sum(excess),
    flutter: Math.sqrt(meanOver(stretch.flutter) / sum(power)),
  }
}

/**
 * Karcı's energy and flux detector, on one stretch of the night: the sounds that start in the
 * stretch's own part, and not before `notBefore` seconds, where the last known sound ends.
 */
export function detectSounds(stretch: Stretch, notBefore: number): DetectedSound[] {
  const aboveFloor = measureAboveFloor(stretch)
  const toSeconds = (frame: number): number => (stretch.firstFrame + frame) / FRAME_RATE_HZ
  // Two stretches may draw a start a little differently, so each looks a second into the last.
  const earliest = stretch.own.start - FRAME_RATE_HZ
  return findRuns(aboveFloor)
    .filter(({ start }) => start >= earliest && start < stretch.own.end)
    .filter(({ start }) => toSeconds(start) >= notBefore)
    .map((run) => ({
      start: toSeconds(run.start),
      end: toSeconds(run.end),
      features: measure(stretch, aboveFloor, run),
    }))
}
