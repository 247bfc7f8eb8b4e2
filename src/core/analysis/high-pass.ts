import { remez } from '../dsp/remez'
import { AUDIO_RATE_HZ } from '../model/audio'

const STOP_BAND_END_HZ = 60
const PASS_BAND_START_HZ = 100

/** Gives −47 dB in the stop band. 401 taps would reach only −23 dB. */
const TAP_COUNT = 1001

let taps: Float64Array | undefined

/** Karcı's filter against mains hum and rumble. */
export function highPassTaps(): Float64Array {
  taps ??= remez(TAP_COUNT, [
    { from: 0, to: STOP_BAND_END_HZ / AUDIO_RATE_HZ, gain: 0 },
    { from: PASS_BAND_START_HZ / AUDIO_RATE_HZ, to: 0.5, gain: 1 },
  ])
  return taps
}
