import type { Interval } from '../time/interval'
import type { SoundClass } from './classes'

export interface EpisodeFeatures {
  /** Mean power after the high-pass filter, in dB of full scale. */
  levelDb: number
  /** Mean power over the room's noise at that moment. */
  snrDb: number
  /** The centre of the power that stands above the noise. */
  centroidHz: number
  /** The share of that same power that lies under 300 Hz, with a snore's fundamental. */
  lowShare: number
  /** How deeply the sound pulses within a frame: its envelope's deviation over its RMS. */
  flutter: number
}

/** What a sound is like in itself, whatever comes before or after it. */
export type Character = Extract<SoundClass, 'snore' | 'breath' | 'other'>

/** A stretch of sound on the audio axis. */
export interface DetectedSound extends Interval {
  features: EpisodeFeatures
}

export interface Episode extends DetectedSound {
  character: Character
  /** From the sound alone. */
  acousticClass: SoundClass
}

/** A suggested class. It is not a label until a rater accepts it. */
export interface Proposal {
  class: SoundClass
  /** A slightly different scoring would have given another class. */
  closeCall: boolean
  reason: string
}
