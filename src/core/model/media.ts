import type { Interval } from '../time/interval'

export interface AudioTrack {
  /** Its number among all the streams of its file. */
  stream: number
  codec: string
  rateHz: number
  channels: number
}

export interface Picture {
  stream: number
  codec: string
  framesPerSecond: number
  /** Otherwise the stretch being watched is transcoded. */
  playsAsItIs: boolean
}

/** One file of a night's recording, and its place on the audio axis. */
export interface MediaPart extends Interval {
  path: string
  fingerprint: string
  picture: Picture | null
}

/** A picture that cannot play as it is gets transcoded in stretches of this length. */
export const PICTURE_STRETCH_SECONDS = 30
