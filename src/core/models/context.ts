import type { Random } from '../dsp/random'
import { clamp, median, powerToDb, quantile } from '../dsp/statistics'
import { shortened, type Row } from '../learn/rows'
import { LOUDNESS_RATE_HZ, type SoundAnalysis } from '../model/sound-analysis'
import { duration, firstIndexWhere, midpoint, touching, type Interval } from '../time/interval'
import { CONTEXT_FEATURE_NAMES, type ContextFeature } from './feature-names'

/** All of it comes from the sound alone. */
export type NightLoudness = Pick<SoundAnalysis, 'loudnessDb' | 'gaps' | 'apneas'>

/** A sound is held against this many on each side, which is a few cycles of apnea. */
const NEIGHBOURS = 30

/** A lull lasts until a sound comes that is at most this much fainter. */
const LULL_DB = 6

/** Anything further away counts as this far. */
const HORIZON_SECONDS = 120

const NEAR_SECONDS = 10
const SILENCE_DB = -120

function loudnessIn({ loudnessDb }: NightLoudness, start: number, end: number): Float32Array {
  const first = clamp(Math.floor(start * LOUDNESS_RATE_HZ), 0, Math.max(0, loudnessDb.length - 1))
  return loudnessDb.subarray(first, Math.max(first + 1, Math.floor(end * LOUDNESS_RATE_HZ)))
}

function meanPowerDb(levelsDb: Float32Array): number {
  const power = levelsDb.reduce((total, db) => total + Math.exp((db * Math.LN10) / 10), 0)
  return Math.max(SILENCE_DB, powerToDb(power / Math.max(1, levelsDb.length)))
}

/** The stretch around an episode that was recorded without a break: a gap is not a silence. */
function recordedAround({ gaps, loudnessDb }: NightLoudness, episode: Interval): Interval {
  const next = firstIndexWhere(gaps, ({ start }) => start >= midpoint(episode))
  return {
    start: Math.max(episode.start - HORIZON_SECONDS, next > 0 ? gaps[next - 1].end : 0),
    end: Math.min(
      episode.end + HORIZON_SECONDS,
      gaps.at(next)?.start ?? loudnessDb.length / LOUDNESS_RATE_HZ,
    ),
  }
}

/** A row of context for each episode. Give all the night's episodes, labelled or not, in order. */
export function nightContext(episodes: readonly Interval[], night: NightLoudness): number[][] {
  const levelDbIn = (start: number, end: number): number =>
    meanPowerDb(loudnessIn(night, start, end))
  const levelsDb = episodes.map(({ start, end }) => levelDbIn(start, end))
  const lengths = episodes.map(duration)
  const beats = episodes.slice(1).map(({ start }, i) => start - episodes[i].start)

  /** The seconds to the nearest sound of at least `leastDb`, before (−1) or after (1). */
  const quietFor = (index: number, side: -1 | 1, leastDb: number): number => {
    const reach = (from: Interval, to: Interval): number =>
      side < 0 ? from.start - to.end : to.start - from.end
    const own = episodes[index]
    const { start, end } = recordedAround(night, own)
    const limit = Math.max(0, reach(own, { start: end, end: start }))
    for (let i = index + side; i >= 0 && i < episodes.length; i += side) {
      const seconds = reach(own, episodes[i])
      if (seconds >= limit || levelsDb[i] >= leastDb) return clamp(seconds, 0, limit)
    }
    return limit
  }
  const lullsBefore = levelsDb.map((db, i) => quietFor(i, -1, db - LULL_DB))

  return episodes.map((episode, i) => {
    const { start, end } = episode
    const around = (values: number[]): number[] =>
      values.slice(Math.max(0, i - NEIGHBOURS), i + NEIGHBOURS + 1)
    const doublings = (value: number | undefined, values: number[]): number =>
      value === undefined ? 0 : Math.log2((value + 0.01) / (median(around(values)) + 0.01))
    const levelDb = levelsDb[i]
    const loudDb = quantile(around(levelsDb), 0.8)
    const beforeDb = levelDbIn(start - NEAR_SECONDS, start)
    const afterDb = levelDbIn(end, end + NEAR_SECONDS)
    const noiseDb = quantile(loudnessIn(night, start - NEAR_SECONDS, end + NEAR_SECONDS), 0.2)
    const nextApnea = firstIndexWhere(night.apneas, (apnea) => apnea.end > midpoint(episode))
    const sinceApnea = nextApnea > 0 ? start - night.apneas[nextApnea - 1].end : Infinity
    const untilApnea = (night.apneas.at(nextApnea)?.start ?? Infinity) - end
    const values: Record<ContextFeature, number> = {
      length_s: lengths[i],
      silence_before_s: quietFor(i, -1, -Infinity),
      silence_after_s: quietFor(i, 1, -Infinity),
      lull_before_s: lullsBefore[i],
      lull_after_s: quietFor(i, 1, levelDb - LULL_DB),
      previous_lull_before_s: i > 0 ? lullsBefore[i - 1] : 0,
      snr_db: levelDb - (noiseDb > SILENCE_DB ? noiseDb : SILENCE_DB),
      over_neighbours_db: levelDb - median(around(levelsDb)),
      over_loud_neighbours_db: levelDb - loudDb,
      over_previous_db: i > 0 ? levelDb - levelsDb[i - 1] : 0,
      over_next_db: levelDb - (levelsDb.at(i + 1) ?? levelDb),
      over_10s_before_db: levelDb - beforeDb,
      over_10s_after_db: levelDb - afterDb,
      before_over_loud_neighbours_db: beforeDb - loudDb,
      after_over_loud_neighbours_db: afterDb - loudDb,
      length_over_neighbours_log2: doublings(lengths[i], lengths),
      beat_before_log2: doublings(i > 0 ? beats[i - 1] : undefined, beats),
      beat_after_log2: doublings(beats.at(i), beats),
      inside_heard_apnea: Number(untilApnea < 0 && touching(night.apneas, episode).length > 0),
      since_heard_apnea_s: clamp(sinceApnea, 0, HORIZON_SECONDS),
      until_heard_apnea_s: clamp(untilApnea, 0, HORIZON_SECONDS),
    }
    return shortened(CONTEXT_FEATURE_NAMES.map((name) => values[name]))
  })
}

const LEAST_CONTRAST = 0.3
const STRAY_SOUND_SECONDS = 3

/** A variant for training: noise flattens every contrast, and stray sounds cut silences short. */
export function inNoisierRoom(context: Row, random: Random): number[] {
  const contrast = random.between(LEAST_CONTRAST, 1)
  return CONTEXT_FEATURE_NAMES.map((name, i) => {
    if (name.endsWith('_db')) return contrast * context[i]
    if (!name.startsWith('silence_')) return context[i]
    return Math.min(context[i], -STRAY_SOUND_SECONDS * Math.log(1 - random.next()))
  })
}
