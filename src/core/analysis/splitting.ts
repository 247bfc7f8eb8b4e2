import { mean, powerToDb } from '../dsp/statistics'
import { duration, type Interval } from '../time/interval'
import { FRAME_RATE_HZ, SILENCE_POWER } from './frames'

/**
 * Where breathing never falls silent, one run holds many breaths. A run longer than `seconds` is
 * cut at a valley of `depthDb`: the longer it is, the less it can be one sound.
 */
const VALLEY_RULES = [
  { seconds: 1.6, depthDb: 6 },
  { seconds: 3, depthDb: 2 },
]

/** Longer than the echo's tail in a bedroom, which is no second sound. */
const MIN_PART_FRAMES = 0.3 * FRAME_RATE_HZ

/**
 * Changes that make two sounds of one run, each alone or both in part. One breath swells and fades
 * far more than it changes its timbre.
 */
const LEVEL_CHANGE_DB = 14
const TIMBRE_CHANGE_DB = 7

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

/** Parts breaths that follow one another without a silence. */
export function splitAtValleys(envelopeDb: Float32Array, run: Interval): Interval[] {
  const rule = VALLEY_RULES.findLast(({ seconds }) => duration(run) > seconds * FRAME_RATE_HZ)
  if (!rule) return [run]
  const valley = deepestValley(envelopeDb.subarray(run.start, run.end))
  if (valley.depthDb < rule.depthDb) return [run]
  const cut = run.start + valley.frame
  return [
    ...splitAtValleys(envelopeDb, { start: run.start, end: cut }),
    ...splitAtValleys(envelopeDb, { start: cut + 1, end: run.end }),
  ]
}

/** The likeliest cut if the run were two steady noises, and each band's step across it. */
function likeliestChange(bands: Float32Array[]): { frame: number; stepsDb: number[] } {
  const { length } = bands[0]
  const totals = bands.map((band) => {
    const total = new Float64Array(length + 1)
    for (let i = 0; i < length; i++) total[i + 1] = total[i] + band[i] + SILENCE_POWER
    return total
  })
  const levelDb = (total: Float64Array, from: number, to: number): number =>
    powerToDb((total[to] - total[from]) / (to - from))

  let frame = MIN_PART_FRAMES
  let leastCost = Infinity
  for (let cut = MIN_PART_FRAMES; cut <= length - MIN_PART_FRAMES; cut++) {
    let cost = 0
    for (const total of totals) {
      cost += cut * levelDb(total, 0, cut) + (length - cut) * levelDb(total, cut, length)
    }
    if (cost >= leastCost) continue
    leastCost = cost
    frame = cut
  }
  const stepsDb = totals.map((total) => levelDb(total, frame, length) - levelDb(total, 0, frame))
  return { frame, stepsDb }
}

/** Parts a word, a cough or a knock from the breath that it falls on. `power` is by band. */
export function splitAtChanges(power: Float32Array[], run: Interval): Interval[] {
  if (duration(run) < 2 * MIN_PART_FRAMES) return [run]
  const { frame, stepsDb } = likeliestChange(power.map((band) => band.subarray(run.start, run.end)))
  const levelDb = mean(stepsDb)
  const timbreDb = Math.sqrt(mean(stepsDb.map((db) => (db - levelDb) ** 2)))
  if (Math.hypot(levelDb / LEVEL_CHANGE_DB, timbreDb / TIMBRE_CHANGE_DB) < 1) return [run]
  const cut = run.start + frame
  return [
    ...splitAtChanges(power, { start: run.start, end: cut }),
    ...splitAtChanges(power, { start: cut, end: run.end }),
  ]
}
