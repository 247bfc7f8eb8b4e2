import { AUDIO_RATE_HZ, toSample } from '../../core/model/audio'
import { MAX_BREAK_SECONDS } from '../../core/night/group-files'
import { FileError } from '../files/file-errors'
import type { SoundChoice } from './choose-sound'
import { lastComplaint, runFfmpeg } from './ffmpeg'
import type { Probe } from './probe'
import type { SoundWriter } from './sound-writer'
import { TIMED_OUTPUT, TimedBlockReader } from './timed-blocks'

/** Timestamps jitter by a packet or two. Past this, the sound is put back in step with them. */
const MAX_STRAY_SAMPLES = toSample(0.08)

/** Far enough back from the end to land on a key frame's packet. */
const TAIL_SECONDS = 2

export interface DecodedPart {
  /** Where the longest stream ends. */
  seconds: number
  /** ffmpeg met something that it could not decode. */
  damaged: boolean
}

/** The header's duration is rounded, and in a truncated file untrue, so this reads the last packets. */
async function pictureEnd(part: Probe, soundEnd: number, signal: AbortSignal): Promise<number> {
  if (!part.picture) return 0
  const from = Math.max(0, Math.floor(soundEnd - TAIL_SECONDS))
  const output = `-map 0:${part.picture.stream} -c copy -copyinkf -avoid_negative_ts 0 -f framecrc pipe:1`
  let unfinished = ''
  let tickSeconds = 0
  let end = -Infinity
  await runFfmpeg({
    args: [...(from > 0 ? ['-ss', String(from)] : []), ...part.input, ...output.split(' ')],
    signal,
    onOutput(bytes) {
      const lines = (unfinished + bytes.toString('latin1')).split('\n')
      unfinished = lines.pop() ?? ''
      for (const line of lines) {
        const timeBase = /^#tb 0: (\d+)\/(\d+)/.exec(line)
        if (timeBase) tickSeconds = +timeBase[1] / +timeBase[2]
        if (line.startsWith('#')) continue
        const [, decodeTime, showTime, ticks] = line.split(',').map(Number)
        end = Math.max(end, (Math.max(decodeTime, showTime) + ticks) * tickSeconds)
      }
    },
  })
  return Math.max(0, from + end)
}

/** Appends one file's sound to `writer`, each packet at its own timestamp. */
export async function decodePart(
  part: Probe,
  { track, weights }: SoundChoice,
  writer: SoundWriter,
  signal: AbortSignal,
): Promise<DecodedPart> {
  const firstSample = writer.sampleCount
  let origin = firstSample
  let heard = false
  let brokenTimestamps = false
  const reader = new TimedBlockReader((seconds, pcm) => {
    const stray = origin + toSample(seconds) - writer.sampleCount
    if (stray > toSample(MAX_BREAK_SECONDS)) {
      origin -= stray
      brokenTimestamps = true
    } else if (stray > MAX_STRAY_SAMPLES || !heard) writer.silenceUntil(writer.sampleCount + stray)
    // Sound that runs ahead of its timestamps would fall ever further behind the picture.
    writer.write(stray < -MAX_STRAY_SAMPLES && part.picture ? pcm.subarray(-2 * stray) : pcm)
    heard = true
  })

  const mix = weights.map((weight, channel) => `${weight.toFixed(6)}*c${channel}`).join('+')
  const pan = weights.length > 1 ? ['-af', `pan=mono|c0=${mix}`] : []
  const output = [
    '-map',
    `0:${part.tracks[track - 1].stream}`,
    ...pan,
    '-ac',
    '1',
    '-ar',
    String(AUDIO_RATE_HZ),
  ]
  const { succeeded, log } = await runFfmpeg({
    args: [...part.input, ...output, ...TIMED_OUTPUT],
    onOutput: (bytes) => reader.push(bytes),
    signal,
  })
  if (!heard) {
    const cause =
      log.trim() === ''
        ? 'its audio track is empty'
        : `its sound cannot be decoded (${lastComplaint(log)})`
    throw new FileError(part.path, `${cause}. Copy it from the recorder again.`)
  }

  const soundEnd = (writer.sampleCount - firstSample) / AUDIO_RATE_HZ
  const lastPicture = brokenTimestamps ? 0 : await pictureEnd(part, soundEnd, signal)
  return {
    seconds: Math.max(soundEnd, Math.min(lastPicture, soundEnd + MAX_BREAK_SECONDS)),
    damaged:
      !succeeded ||
      brokenTimestamps ||
      /error|invalid|corrupt|premature|partial|missing/i.test(log),
  }
}
