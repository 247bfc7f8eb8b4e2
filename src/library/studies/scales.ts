import { whereAbove } from '../../core/dsp/runs'
import { quantile } from '../../core/dsp/statistics'
import type { ChannelRole } from '../../core/model/psg'
import type { SoundScale } from '../../core/model/study'
import type { SampleFile } from '../store/sample-file'

/** A scale goes by the typical stretch, so that a few movements do not flatten the night. */
const TYPICAL = { stretchSeconds: 30, share: 0.85 }

/** Digital silence says nothing of the room. */
const SILENCE_DB = -110

function typicalRange(file: SampleFile): [number, number] {
  const seconds = file.sampleCount / file.rateHz
  const { min, max } = file.columns(
    { start: 0, end: seconds },
    Math.ceil(seconds / TYPICAL.stretchSeconds),
  )
  return [
    quantile(min.filter(Number.isFinite), 1 - TYPICAL.share),
    quantile(max.filter(Number.isFinite), TYPICAL.share),
  ]
}

export function channelScale(file: SampleFile, role: ChannelRole | null): [number, number] {
  const [low, high] = typicalRange(file)
  // An oximeter that slips off reads zero, which is no part of the scale.
  if (role === 'spo2' && high > 50 && high <= 101)
    return [Math.max(60, Math.min(85, Math.floor(low / 5) * 5 - 5)), 100]
  const margin = 0.15 * (high - low) || 1
  return Number.isNaN(low + high) ? [-1, 1] : [low - margin, high + margin]
}

export function soundScale(sound: SampleFile, loudnessDb: Float32Array): SoundScale {
  const heard = whereAbove(loudnessDb, SILENCE_DB)
  const [floorDb, loudDb] =
    heard.length === 0 ? [SILENCE_DB, 0] : [quantile(heard, 0.1), quantile(heard, 0.998)]
  const [low, high] = typicalRange(sound)
  return { floorDb, loudDb, peak: Math.max(-low, high) || 1 }
}
