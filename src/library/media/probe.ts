import { SYNTHETIC_MARK } from '../../core/demo/plan'
import { roundTo } from '../../core/dsp/statistics'
import { FormatError } from '../../core/errors'
import type { ByteSource } from '../../core/formats/byte-source'
import type { AudioTrack, Picture } from '../../core/model/media'
import { calendarDate, timeOfDay, type WallClock } from '../../core/time/wall-clock'
import { secondsBeforeCut } from './cut-short'
import { fileUrl, inputFile, runFfmpeg } from './ffmpeg'
import { largeIndexOptions } from './large-index'
import { overlongWav } from './overlong-wav'

/** Cameras whose clock was never set count from 1904, 1970 or 2000. */
const FIRST_PLAUSIBLE_YEAR = 2001

const CHANNELS_IN_LAYOUT: Record<string, number> = { mono: 1, stereo: 2, downmix: 2, quad: 4 }

const FORMAT_NAMES: Record<string, string> = { mov: 'mp4', asf: 'wmv', matroska: 'mkv' }

/** Photographs come in MP4's container too. */
const PHOTO_BRANDS = /^....ftyp(hei[cx]|m[is]f1|avif|crx )/s

/** What a media file's header says. Only decoding shows what it really holds. */
export interface Probe {
  path: string
  /** As ffmpeg calls it. */
  container: string
  /** As a user would call it. */
  format: string
  /** The file is smaller than its header says. */
  lacksBytes: boolean
  /** Null where the header has none, or ffmpeg had to guess. */
  statedSeconds: number | null
  estimatedSeconds: number
  start: WallClock | null
  tracks: AudioTrack[]
  picture: Picture | null
  synthetic: boolean
  /** ffmpeg's arguments that open the file. */
  input: string[]
}

function channelCount(layout: string): number {
  const numbers = /^(\d+)(?:\.(\d))?/.exec(layout)
  if (numbers) return Number(numbers[1]) + Number(numbers[2] ?? 0)
  return CHANNELS_IN_LAYOUT[layout.replace(/\(.*/, '')] ?? 1
}

function clockOf(match: RegExpExecArray | null): WallClock | null {
  const [year, month, day, hours, minutes, seconds] = (match ?? []).slice(1).map(Number)
  const date = year >= FIRST_PLAUSIBLE_YEAR ? calendarDate(year, month, day) : null
  const time = timeOfDay(hours, minutes, seconds)
  return date === null || time === null ? null : date + time
}

function creationTime(log: string): WallClock | null {
  const stamp = /^ +creation_time *: (\d{4})-(\d\d)-(\d\d)[T ](\d\d):(\d\d):(\d\d(?:\.\d+)?)/m.exec(
    log,
  )
  // A broadcast WAV has the date and the time in two tags.
  const broadcast =
    /^ +date *: (\d{4})\D(\d\d)\D(\d\d)\s+creation_time *: (\d\d)\D(\d\d)\D(\d\d)/m.exec(log)
  return clockOf(stamp ?? broadcast)
}

function pictureOf(log: string, container: string, firstTimestamp: number): Picture | null {
  const stream = [...log.matchAll(/^ +Stream #0:(\d+)\S*: Video: (\w+)(.*)$/gm)].find(
    (match) => !match[3].includes('(attached pic)'),
  )
  if (!stream) return null
  const [, index, codec, details] = stream
  return {
    stream: Number(index),
    codec,
    framesPerSecond: Number(/([\d.]+) (?:fps|tbr)/.exec(details)?.[1] ?? 25),
    // Chromium shows a late first timestamp as it is, where ffmpeg counts from it.
    playsAsItIs:
      ['mov', 'matroska'].includes(container) &&
      ['h264', 'vp8', 'vp9'].includes(codec) &&
      / yuvj?420p[,(]/.test(details) &&
      Math.abs(firstTimestamp) < 0.05,
  }
}

function formatName(container: string, log: string): string {
  if (/^ +major_brand *: qt\b/m.test(log)) return 'mov'
  if (/^ +major_brand *: M4A\b/m.test(log)) return 'm4a'
  return FORMAT_NAMES[container] ?? container
}

/** ffmpeg-static brings no ffprobe, so this reads what `ffmpeg -i` prints. */
function parseProbe(log: string): Omit<Probe, 'path' | 'input' | 'lacksBytes'> | null {
  const container = /^Input #0, ([^,]+),/m.exec(log)?.[1]
  if (!container) return null
  const length = /^ {2}Duration: (\d+):(\d\d):([\d.]+)/m.exec(log)
  const stated = length ? +length[1] * 3600 + +length[2] * 60 + +length[3] : 0
  const firstTimestamp = Number(/^ {2}Duration: .*start: (-?[\d.]+)/m.exec(log)?.[1] ?? 0)
  // A part's timestamps may run on from the part before. These containers then state where it ends.
  const isEnd = ['mov', 'matroska', 'asf', 'flv'].includes(container) && firstTimestamp < stated
  const seconds = isEnd && firstTimestamp > 0 ? roundTo(stated - firstTimestamp, 2) : stated
  const tracks = [...log.matchAll(/^ +Stream #0:(\d+)\S*: Audio: (\w+).*?, (\d+) Hz, ([^,\n]+)/gm)]
  return {
    container,
    format: formatName(container, log),
    statedSeconds: length && !log.includes('Estimating duration from bitrate') ? seconds : null,
    estimatedSeconds: seconds,
    start: creationTime(log),
    tracks: tracks.map(([, stream, codec, rate, layout]) => ({
      stream: Number(stream),
      codec,
      rateHz: Number(rate),
      channels: channelCount(layout),
    })),
    picture: pictureOf(log, container, firstTimestamp),
    synthetic: new RegExp(`^ +comment *: ${SYNTHETIC_MARK}`, 'mi').test(log),
  }
}

/** A file's name must not pass for ffmpeg's own words. ffmpeg prints most control signs as `?`. */
function withoutName(path: string, log: string): string {
  return log.replaceAll(fileUrl(path).replace(/[^\b-\r -\uffff]/g, '?'), '')
}

function textAt(source: ByteSource, offset: number, length: number): string {
  return Buffer.from(source.read(offset, length)).toString('latin1')
}

/** Null where the file is no sound or video at all. */
export async function probeMedia(path: string, source: ByteSource): Promise<Probe | null> {
  const head = textAt(source, 0, 12)
  if (PHOTO_BRANDS.test(head)) return null
  const overlong = overlongWav(path, source)
  const input = overlong?.input ?? [...largeIndexOptions(source), ...inputFile(path)]
  const log = withoutName(path, (await runFfmpeg({ args: input, logLevel: 'info' })).log)
  // A PSG's raw files hold a few bytes that look like the frames of an MP3.
  const isGuess = log.includes('detected only with low score') && !head.startsWith('ID3')
  const probe = isGuess ? null : parseProbe(log)
  if (probe && overlong) {
    const start = clockOf(/^(\d{4})\D(\d\d)\D(\d\d)(\d\d)\D(\d\d)\D(\d\d)/.exec(overlong.clock))
    return { ...probe, path, input, format: 'wav', start, statedSeconds: null, lacksBytes: false }
  }
  if (probe) {
    const beforeCut = secondsBeforeCut(probe.container, source)
    const statedSeconds = beforeCut ?? probe.statedSeconds
    return { ...probe, path, input, statedSeconds, lacksBytes: beforeCut !== null }
  }

  if (head.startsWith('ftyp', 4)) {
    throw new FormatError(
      'this recording is damaged or was cut off before its index was written, so it cannot be read. Copy it from the recorder again.',
    )
  }
  if (/^(RIFF....(AVI |WAVE)|fLaC|ID3|OggS|.E\xdf\xa3|0&\xb2u)/s.test(head)) {
    throw new FormatError('this recording’s header is damaged. Copy it from the recorder again.')
  }
  return null
}
