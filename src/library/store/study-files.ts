import { join } from 'node:path'
import { AUDIO_RATE_HZ } from '../../core/model/audio'
import { LOUDNESS_RATE_HZ } from '../../core/model/sound-analysis'
import type { StoredChannel } from '../../core/model/study'
import { SampleFile } from './sample-file'

// The files in a study's folder.

export const SOUND_FILE = 'sound.s16'
export const LOUDNESS_FILE = 'loudness.f32'

export function soundPath(folder: string): string {
  return join(folder, SOUND_FILE)
}

export function loudnessPath(folder: string): string {
  return join(folder, LOUDNESS_FILE)
}

export const CHANNEL_PREFIX = 'psg-'

/** Named for its EDF, so that a new PSG's channels can be in place before the old ones go. */
export function channelFileName(edfFingerprint: string, channel: number): string {
  return `${CHANNEL_PREFIX}${edfFingerprint.slice(0, 12)}-${channel}.f32`
}

export function channelFile(
  folder: string,
  stored: Pick<StoredChannel, 'file' | 'rateHz'>,
): SampleFile {
  return new SampleFile(join(folder, stored.file), stored.rateHz)
}

export function soundFile(folder: string): SampleFile {
  return new SampleFile(soundPath(folder), AUDIO_RATE_HZ)
}

export function loudnessFile(folder: string): SampleFile {
  return new SampleFile(loudnessPath(folder), LOUDNESS_RATE_HZ)
}

export function readLoudness(folder: string): Float32Array {
  const file = loudnessFile(folder)
  return file.read(0, file.sampleCount)
}
