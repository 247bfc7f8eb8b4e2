import { AUDIO_RATE_HZ, toSample } from '../../core/model/audio'
import { MAX_BREAK_SECONDS } from '../../core/night/group-files'
import { duration, type Interval } from '../../core/time/interval'
import { FileError } from '../files/file-errors'
import { bothOf } from './both-of'
import type { SoundChoice } from './choose-sound'
import { lastComplaint, runFfmpeg } from './ffmpeg'
import type { Probe } from './probe'
import { MAX_PADDING_SECONDS, type SoundWriter } from './sound-writer'
import { pictureStart, streamEnds } from './stream-times'
import { TIMED_OUTPUT, TimedBlockReader } from './timed-blocks'

/** Timestamps jitter by a packet or two. Past this, the sound is put back in step with them. */
const MAX_STRAY_SAMPLES = toSample(0.08)

/** Sound that is this far ahead of its timestamps shows that their clock was reset. */
const MAX_LEAD_SAMPLES = toSample(2)

/** Timestamps come in milliseconds. */
const STILL_SECONDS = 0.0015

/** A file whose sound ends this near to where its header says needs no second look at its end. */
const STATED_END_SECONDS = 1

export interface DecodedPart {
  /** How long the longest stream lasts. */
  seconds: number
  /** ffmpeg met something that it could not decode. */
  damaged: boolean
}

/** A first timestamp that is only a little late is the codec's delay, and no part of the night. */
function delayOf(firstTimestamp: number): number {
  return firstTimestamp <= MAX_PADDING_SECONDS ? firstTimestamp : 0
}

/** Only MP4 and its kin say how much of the last packet is sound. */
function statesPadding(part: Probe): boolean {
  return part.container === 'mov'
}

/** Where the packets of the sound and of the picture end, or null where that adds nothing. */
async function packetEnds(
  part: Probe,
  track: number,
  near: number,
  signal: AbortSignal,
): Promise<number[] | null> {
  if (!part.picture && !statesPadding(part)) return null
  const { stream } = part.tracks[track - 1]
  return streamEnds(part, part.picture ? [stream, part.picture.stream] : [stream], near, signal)
}

/** A codec's delay and padding are left out, or they would add up over a night's parts. */
function longestStream(
  part: Probe,
  track: number,
  decoded: Interval,
  firstPicture: number,
  ends: number[] | null,
): number {
  if (!ends) return decoded.end - delayOf(decoded.start)
  const { codec } = part.tracks[track - 1]
  const [lastPacket, lastPicture = -Infinity] = ends

  const isPadding = (seconds: number): boolean => seconds > 0 && seconds <= MAX_PADDING_SECONDS
  const isTrimmed = statesPadding(part) && isPadding(decoded.end - lastPacket)
  const sound = { start: decoded.start, end: isTrimmed ? lastPacket : decoded.end }
  const picture = { start: firstPicture, end: Math.min(lastPicture, sound.end + MAX_BREAK_SECONDS) }
  const mayBePadded = !statesPadding(part) && !/^(pcm|flac)/.test(codec)
  const longest =
    mayBePadded && isPadding(duration(sound) - duration(picture))
      ? duration(picture)
      : Math.max(duration(sound), duration(picture))

  // Streams that are staggered by more than a delay or a frame cover more time than either lasts.
  const both = Math.max(sound.end, picture.end) - delayOf(Math.min(sound.start, picture.start))
  const frame = Math.min(1, 1 / (part.picture?.framesPerSecond ?? Infinity))
  return both - longest > MAX_PADDING_SECONDS + frame ? both : Math.min(both, longest)
}

function outputOf(part: Probe, { track, weights }: SoundChoice): string[] {
  const mix = weights.map((weight, channel) => `${weight.toFixed(6)}*c${channel}`).join('+')
  const pan = weights.length > 1 ? ['-af', `pan=mono|c0=${mix}`] : []
  const mono = `-map 0:${part.tracks[track - 1].stream} -ac 1 -ar ${AUDIO_RATE_HZ}`.split(' ')
  return [...mono, ...pan, ...TIMED_OUTPUT]
}

/** Appends one file's sound to `writer`, each packet at its own timestamp. */
export async function decodePart(
  part: Probe,
  choice: SoundChoice,
  writer: SoundWriter,
  signal: AbortSignal,
): Promise<DecodedPart> {
  let firstPicture = Infinity
  const firstSample = writer.sampleCount
  let zero = firstSample
  let shift = 0
  let firstSound: number | undefined
  let previous = -Infinity
  let brokenTimestamps = false
  const reader = new TimedBlockReader((seconds, bytes, from, to) => {
    const isFirst = firstSound === undefined
    if (isFirst) zero -= toSample(delayOf(Math.min(seconds, firstPicture)))
    let stray = zero + shift + toSample(seconds) - writer.sampleCount
    if (stray > toSample(MAX_BREAK_SECONDS) || (part.picture && stray < -MAX_LEAD_SAMPLES)) {
      shift -= stray
      stray = 0
      brokenTimestamps = true
    }
    if (stray > MAX_STRAY_SAMPLES || isFirst) writer.silenceUntil(writer.sampleCount + stray)
    // Sound that runs ahead of its timestamps would fall ever further behind the picture.
    // Where they go back, ffmpeg holds them still, and they say nothing.
    const runsAhead = stray < -MAX_STRAY_SAMPLES && seconds > previous + STILL_SECONDS
    writer.write(bytes, runsAhead && part.picture ? from - 2 * stray : from, to)
    firstSound ??= seconds
    previous = seconds
  })

  // Each run of ffmpeg reads an MP4's whole index first, so the short runs go beside the long one.
  const started = pictureStart(part, signal).then((seconds) => (firstPicture = seconds))
  const hasIndex = part.container === 'mov'
  const statedEnd = part.estimatedSeconds - STATED_END_SECONDS
  const [{ succeeded, log }, statedEnds] = await bothOf(
    runFfmpeg({
      args: [...part.input, ...outputOf(part, choice)],
      onOutput: (bytes) => started.then(() => reader.push(bytes)),
      signal,
    }),
    started.then(() => (hasIndex ? packetEnds(part, choice.track, statedEnd, signal) : null)),
  )
  if (firstSound === undefined) {
    const cause =
      log.trim() === ''
        ? 'its audio track is empty'
        : `its sound cannot be decoded (${lastComplaint(log)})`
    throw new FileError(part.path, `${cause}. Copy it from the recorder again.`)
  }

  if (brokenTimestamps)
    return { seconds: (writer.sampleCount - firstSample) / AUDIO_RATE_HZ, damaged: true }
  const decoded = { start: firstSound, end: (writer.sampleCount - zero) / AUDIO_RATE_HZ }
  const isAsStated = hasIndex && Math.abs(decoded.end - part.estimatedSeconds) <= STATED_END_SECONDS
  const ends = isAsStated ? statedEnds : await packetEnds(part, choice.track, decoded.end, signal)
  return {
    seconds: longestStream(part, choice.track, decoded, firstPicture, ends),
    damaged: !succeeded || /error|invalid|corrupt|premature|partial|missing/i.test(log),
  }
}
