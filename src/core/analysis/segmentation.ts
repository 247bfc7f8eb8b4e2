import { pchip } from '../dsp/pchip'
import { closing, runningMax, runningQuantile } from '../dsp/running'
import { runsWhere } from '../dsp/runs'
import { mean, powerToDb, quantile, standardDeviation } from '../dsp/statistics'
import { duration, type Interval } from '../time/interval'
import { ENVELOPE_RATE_HZ } from './envelope'
import { clipOutliers } from './outliers'

/** A segment's level is this quantile, which its own outliers cannot move. */
const LEVEL_SHARE = 0.95

/** A level envelope that varies less than this, over its own level, is even. */
const MAX_EVEN_DEVIATION = 0.1
const MAX_ITERATIONS = 20

/** Spans the longest usual apnea, which must not become a segment of its own. */
const BRIDGE_RADIUS = 45 * ENVELOPE_RATE_HZ
const MIN_SEGMENT = 120 * ENVELOPE_RATE_HZ

/** Breaths differ by this much at one level. */
const MIN_STEP_DB = 2

/** Half a breath: a running maximum this wide goes from one breath's peak to the next. */
const BREATH_RADIUS = 2 * ENVELOPE_RATE_HZ

/** Falls among the breaths even where apneas take half the time, and under the odd cough. */
const BREATH_SHARE = 0.8

/** What lies this far under the quieter of two levels is a pause, and belongs to neither. */
const PAUSE_DEPTH_DB = 6

export interface Segmentation {
  /** Indices into the envelope, in order. */
  borders: number[]
  iterations: number
}

export function levelOf(values: ArrayLike<number>): number {
  return quantile(values, LEVEL_SHARE)
}

/** The parts into which ordered `borders` cut a range. */
export function cutAt(borders: readonly number[], range: Interval): Interval[] {
  return [range.start, ...borders].map((start, i) => ({ start, end: borders.at(i) ?? range.end }))
}

function throughMaxima(values: Float32Array): Float32Array {
  const maxima: number[] = []
  for (let i = 1; i < values.length - 1; i++) {
    if (values[i] > values[i - 1] && values[i] >= values[i + 1]) maxima.push(i)
  }
  if (maxima.length === 0) return values
  const curve = pchip(
    maxima,
    maxima.map((i) => values[i]),
  )
  return values.map((_, i) => curve(i))
}

/** Once through the breaths' peaks, and once through the peaks of that curve. */
function levelEnvelope(energy: Float32Array): Float32Array {
  return throughMaxima(throughMaxima(energy))
}

function isEven(envelope: Float32Array): boolean {
  return !(standardDeviation(envelope) > MAX_EVEN_DEVIATION * levelOf(envelope))
}

/** The value that parts the two clusters of k-means. */
function twoMeansDivide(values: Float32Array): number {
  let divide = mean(values)
  for (let i = 0; i < MAX_ITERATIONS; i++) {
    const high = values.filter((value) => value > divide)
    const low = values.filter((value) => value <= divide)
    const next = (mean(low) + mean(high)) / 2
    if (Number.isNaN(next) || next === divide) break
    divide = next
  }
  return divide
}

/** Alshaer's algorithm as published. Each cluster is scaled as a whole, however it is scattered. */
export function segmentAsPublished(energy: Float32Array): Segmentation {
  let envelope = levelEnvelope(clipOutliers(energy, 'zero'))
  const borders = new Set<number>()
  let iterations = 0
  for (; iterations < MAX_ITERATIONS && !isEven(envelope); iterations++) {
    const divide = twoMeansDivide(envelope)
    for (let i = 1; i < envelope.length; i++) {
      if (envelope[i] > divide !== envelope[i - 1] > divide) borders.add(i)
    }
    const high = levelOf(envelope.filter((value) => value > divide))
    const low = levelOf(envelope.filter((value) => value <= divide))
    envelope = envelope.map((value) => value / (value > divide ? high : low))
  }
  return { borders: [...borders].sort((a, b) => a - b), iterations }
}

/** Where one cluster gives way to the other, counting only stays long enough to be a segment. */
function clusterChanges(levelDb: Float32Array): number[] {
  const divide = twoMeansDivide(levelDb)
  const stays = [true, false]
    .flatMap((isHigh) =>
      runsWhere(levelDb.length, (i) => levelDb[i] > divide === isHigh).map((run) => ({
        ...run,
        isHigh,
      })),
    )
    .filter((stay) => duration(stay) >= MIN_SEGMENT)
    .sort((a, b) => a.start - b.start)
  return stays
    .slice(1)
    .flatMap((stay, i) =>
      stay.isHigh === stays[i].isHigh ? [] : [Math.round((stays[i].end + stay.start) / 2)],
    )
}

/** The cut that leaves the most breaths on the side whose level they are nearer to. */
function sharpestStep(breathsDb: Float32Array, beforeDb: number, afterDb: number): number {
  const pauseDb = Math.min(beforeDb, afterDb) - PAUSE_DEPTH_DB
  const votes = [0]
  for (const db of breathsDb) {
    const vote = db > pauseDb ? Math.sign(Math.abs(db - afterDb) - Math.abs(db - beforeDb)) : 0
    votes.push(votes[votes.length - 1] + vote)
  }
  // A step inside an apnea could be anywhere in it, whatever a cut-off breath at its edge says.
  const enough = Math.max(...votes) - 2 * BREATH_RADIUS
  const isLikely = (count: number): boolean => count >= enough
  return Math.round((votes.findIndex(isLikely) + votes.findLastIndex(isLikely)) / 2)
}

/** The borders inside one segment, as indices into it. */
function bordersWithin(energy: Float32Array, level: Float32Array): number[] {
  if (isEven(level)) return []
  const breathsDb = runningMax(energy, BREATH_RADIUS).map(powerToDb)
  const breathLevelDb = ({ start, end }: Interval): number =>
    quantile(breathsDb.subarray(start, end), BREATH_SHARE)
  const changes = clusterChanges(level.map(powerToDb))
  const partsDb = cutAt(changes, { start: 0, end: level.length }).map(breathLevelDb)
  const borders: number[] = []
  changes.forEach((change, i) => {
    const start = Math.max(change - BRIDGE_RADIUS, (borders.at(-1) ?? 0) + MIN_SEGMENT)
    const end = Math.min(change + BRIDGE_RADIUS, level.length - MIN_SEGMENT)
    if (start > end || Math.abs(partsDb[i + 1] - partsDb[i]) < MIN_STEP_DB) return
    // A part may hold further levels, so the step is sought between those next to it.
    const beforeDb = breathLevelDb({ start: start - MIN_SEGMENT, end: start })
    const afterDb = breathLevelDb({ start: end, end: end + MIN_SEGMENT })
    borders.push(start + sharpestStep(breathsDb.subarray(start, end), beforeDb, afterDb))
  })
  return borders
}

/** Alshaer's algorithm with apneas bridged, and each uneven segment split on its own. */
export function segmentAdaptively(energy: Float32Array): Segmentation {
  const clipped = clipOutliers(energy, 'mean')
  const level = runningQuantile(closing(levelEnvelope(clipped), BRIDGE_RADIUS), BRIDGE_RADIUS, 0.5)
  const borders: number[] = []
  let iterations = 0
  let open: Interval[] = [{ start: 0, end: energy.length }]
  for (; iterations < MAX_ITERATIONS; iterations++) {
    open = open.flatMap(({ start, end }) => {
      const found = bordersWithin(clipped.subarray(start, end), level.subarray(start, end)).map(
        (border) => start + border,
      )
      borders.push(...found)
      return found.length > 0 ? cutAt(found, { start, end }) : []
    })
    if (open.length === 0) break
  }
  return { borders: borders.sort((a, b) => a - b), iterations }
}
