import { groupMeans } from '../dsp/running'
import { LOUDNESS_RATE_HZ, type SoundAnalysis } from '../model/sound-analysis'

/** Value i covers the half second from i / ENVELOPE_RATE_HZ. */
export const ENVELOPE_RATE_HZ = 2

/** RMS amplitude, with full scale at 1. */
export interface Envelopes {
  rateHz: number
  plain: Float32Array
  /** Each segment of `levels` times its gain. */
  evened: Float32Array
}

/** Alshaer's e(k): the mean power of each half second. */
export function energyEnvelope(loudnessDb: Float32Array): Float32Array {
  const power = new Float32Array(loudnessDb.length)
  for (let i = 0; i < power.length; i++) power[i] = Math.exp((loudnessDb[i] * Math.LN10) / 10)
  return groupMeans(power, LOUDNESS_RATE_HZ / ENVELOPE_RATE_HZ)
}

/** The night's loudness as it was, and evened out so that quiet stretches show their apneas too. */
export function envelopesOf(sound: Pick<SoundAnalysis, 'loudnessDb' | 'levels'>): Envelopes {
  const plain = energyEnvelope(sound.loudnessDb).map(Math.sqrt)
  const evened = plain.slice()
  for (const { start, end, gain } of sound.levels) {
    const last = Math.min(plain.length, Math.round(end * ENVELOPE_RATE_HZ))
    for (let i = Math.round(start * ENVELOPE_RATE_HZ); i < last; i++) evened[i] *= gain
  }
  return { rateHz: ENVELOPE_RATE_HZ, plain, evened }
}
