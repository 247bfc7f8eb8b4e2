import { clamp, dbToAmplitude, median, powerToDb } from '../dsp/statistics'
import type { LevelSegment } from '../model/sound-analysis'
import type { Interval } from '../time/interval'
import { ENVELOPE_RATE_HZ, energyEnvelope } from './envelope'
import { isSilent } from './frames'
import { cutAt, levelOf, segmentAdaptively } from './segmentation'

/** A stretch that needs more holds nothing but noise. */
const MAX_GAIN_DB = 30

/** A border that changes the gain by less evens nothing out. */
const MIN_GAIN_STEP_DB = 1

function segmentsOf(energy: Float32Array, borders: number[]): (Interval & { levelDb: number })[] {
  return cutAt(borders, { start: 0, end: energy.length }).map(({ start, end }) => ({
    start,
    end,
    levelDb: powerToDb(levelOf(energy.subarray(start, end))),
  }))
}

/** Cuts the night into segments of even loudness, and brings each to the night's median level. */
export function findLevels(loudnessDb: Float32Array, seconds: number): LevelSegment[] {
  // Digital silence has no level, so the envelope is closed up over it.
  const whole = energyEnvelope(loudnessDb)
  const recorded = Int32Array.from(whole.keys()).filter((i) => !isSilent(powerToDb(whole[i])))
  if (recorded.length === 0) return seconds > 0 ? [{ start: 0, end: seconds, gain: 1 }] : []
  const energy = Float32Array.from(recorded, (i) => whole[i])

  const found = segmentAdaptively(energy).borders
  const foundDb = segmentsOf(energy, found).map(({ levelDb }) => levelDb)
  const borders = found.filter((_, i) => Math.abs(foundDb[i + 1] - foundDb[i]) >= MIN_GAIN_STEP_DB)

  const segments = segmentsOf(energy, borders)
  const levelAlongDb = new Float64Array(energy.length)
  for (const { start, end, levelDb } of segments) levelAlongDb.fill(levelDb, start, end)
  const targetDb = median(levelAlongDb)
  const times = borders.map((border) => recorded[border] / ENVELOPE_RATE_HZ)
  return cutAt(times, { start: 0, end: seconds }).map((segment, i) => ({
    ...segment,
    gain: dbToAmplitude(clamp(targetDb - segments[i].levelDb, -MAX_GAIN_DB, MAX_GAIN_DB)),
  }))
}
