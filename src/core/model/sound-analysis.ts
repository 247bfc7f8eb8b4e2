import type { Interval } from '../time/interval'
import type { Episode } from './episode'

/** Loudness value i is centred on (i + ½) / LOUDNESS_RATE_HZ. */
export const LOUDNESS_RATE_HZ = 40

/** Scorers count a pause from this length on. */
export const MIN_APNEA_SECONDS = 10

/** A longer pause is quiet breathing, a loose sensor or an empty bed far more often than an apnea. */
export const MAX_APNEA_SECONDS = 120

/** A stretch of even loudness, and the factor on its amplitude that evens out the night. */
export interface LevelSegment extends Interval {
  gain: number
}

/** All that is heard in a night's sound, on the audio axis. Every list is ordered and disjoint. */
export interface SoundAnalysis {
  duration: number
  /** Where the recording holds no sound. */
  gaps: Interval[]
  /** Power after the high-pass filter, in dB of full scale. */
  loudnessDb: Float32Array
  episodes: Episode[]
  apneas: Interval[]
  /** Where breathing cannot be heard, so that a pause would go unnoticed. Never inside a gap. */
  inaudible: Interval[]
  levels: LevelSegment[]
}
