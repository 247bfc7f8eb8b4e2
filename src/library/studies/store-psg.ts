import { join } from 'node:path'
import { levelOf } from '../../core/dsp/signal-level'
import { MIN_MICROPHONE_RATE_HZ } from '../../core/formats/channel-roles'
import type { Signal } from '../../core/model/psg'
import type { PsgChannel } from '../../core/model/study'
import { checkpoint, type Job } from '../job'
import type { PsgSource } from '../night/psg-sources'
import { writeSampleFile } from '../store/sample-file-writer'
import { channelFile, channelFileName } from '../store/study-files'
import { channelScale } from './scales'

/** Copies into `folder` the channels that `wanted` names, and gives the source that knows of them. */
export async function copyChannels(
  source: PsgSource,
  signals: readonly Signal[],
  wanted: readonly number[],
  folder: string,
  job: Job,
): Promise<PsgSource> {
  if (!source.recording) return source
  const channels = [...source.recording.channels]
  for (const [done, index] of wanted.entries()) {
    job.report('Copying the PSG’s channels', done / wanted.length)
    await checkpoint(job)
    const signal =
      signals[index].rateHz >= MIN_MICROPHONE_RATE_HZ ? levelOf(signals[index]) : signals[index]
    const stored = { file: channelFileName(source.fingerprint, index), rateHz: signal.rateHz }
    await writeSampleFile(join(folder, stored.file), signal.sampleCount, (from, to) =>
      signal.read(from, to),
    )
    const scale = channelScale(channelFile(folder, stored), channels[index].role)
    channels[index] = { ...channels[index], stored: { ...stored, scale } }
  }
  return { ...source, recording: { ...source.recording, channels } }
}

/** The channels that have a role, and are not yet in the library. */
export function channelsToCopy(channels: readonly PsgChannel[]): number[] {
  return channels.flatMap(({ role, stored }, index) =>
    role !== null && stored === null ? [index] : [],
  )
}

export function storedSignals(channels: readonly PsgChannel[], folder: string): Signal[] {
  return channels.flatMap(({ stored, ...channel }): Signal[] => {
    if (!stored) return []
    const file = channelFile(folder, stored)
    return [
      {
        ...channel,
        rateHz: file.rateHz,
        sampleCount: file.sampleCount,
        read: (from, to) => file.read(from, to),
      },
    ]
  })
}
