import type { Interval } from '../time/interval'

/** Every night's sound is analysed and stored at this rate, in mono. */
export const AUDIO_RATE_HZ = 16_000

export interface SampleRange {
  startSample: number
  endSample: number
}

/** A 16-bit sample of this size is 1. */
export const PCM_FULL_SCALE = 32_768

export function toSample(seconds: number): number {
  return Math.round(seconds * AUDIO_RATE_HZ)
}

export function toSampleRange({ start, end }: Interval): SampleRange {
  return { startSample: toSample(start), endSample: toSample(end) }
}

export function toInterval({ startSample, endSample }: SampleRange): Interval {
  return { start: startSample / AUDIO_RATE_HZ, end: endSample / AUDIO_RATE_HZ }
}
