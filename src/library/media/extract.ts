import { basename } from 'node:path'
import { AUDIO_RATE_HZ, toSample } from '../../core/model/audio'
import type { MediaPart } from '../../core/model/media'
import type { Interval } from '../../core/time/interval'
import { SECONDS_PER_HOUR, formatDuration } from '../../core/time/wall-clock'
import { fileSource, fingerprint } from '../files/file-source'
import type { Job } from '../job'
import { describeChoice, type SoundChoice } from './choose-sound'
import { decodePart } from './decode-part'
import { breaksBefore, overlapWarnings } from './order-parts'
import type { Probe } from './probe'
import { SoundWriter, type PcmSink } from './sound-writer'

/** Headers and streams differ by a frame or two in any file. */
const MIN_MISSING_SECONDS = 1.5

/** A header that states more is damaged itself. */
const MAX_PART_SECONDS = 16 * SECONDS_PER_HOUR

/** These have no timestamps, so they cannot show how much is lost. */
const UNTIMED = ['avi', 'mp3', 'aac']

export const LISTENING = 'Listening to the night'

export interface Extraction {
  parts: MediaPart[]
  gaps: Interval[]
  warnings: string[]
}

/** Streams the ordered `parts` into `sink` as one sound, at 16 kHz in mono. */
export async function extractSound(
  parts: readonly Probe[],
  choices: readonly SoundChoice[],
  sink: PcmSink,
  job: Job,
): Promise<Extraction> {
  const breaks = breaksBefore(parts)
  const expectedSeconds = parts.reduce(
    (total, part, i) => total + breaks[i] + part.estimatedSeconds,
    0,
  )
  const writer: SoundWriter = new SoundWriter((samples) => {
    sink(samples)
    job.report(LISTENING, expectedSeconds > 0 ? writer.seconds / expectedSeconds : 0)
  })
  const placed: MediaPart[] = []
  const warnings = new Set(parts.flatMap((part, i) => describeChoice(part, choices[i])))
  for (const warning of overlapWarnings(parts)) warnings.add(warning)

  for (const [i, part] of parts.entries()) {
    const { path, picture, statedSeconds } = part
    const warn = (text: string): void => void warnings.add(`${basename(path)}: ${text}`)
    if (breaks[i] > 0) {
      warn(
        `by its clock it starts ${formatDuration(breaks[i])} after the part before, which leaves a gap.`,
      )
      const byClock = (part.start ?? 0) - (parts[i - 1].start ?? 0)
      writer.silenceUntil(toSample(placed[i - 1].start + byClock))
    }
    const firstSample = writer.sampleCount
    const { seconds, damaged } = await decodePart(part, choices[i], writer, job.signal)
    const isCutShort = statedSeconds !== null && statedSeconds - seconds > MIN_MISSING_SECONDS
    if (isCutShort) {
      warn(
        `it is truncated: it holds ${formatDuration(seconds)} of the ${formatDuration(statedSeconds)} that its header states.`,
      )
    } else if (damaged || part.lacksBytes) {
      const risk = UNTIMED.includes(part.container)
        ? ' Sound after the damage may lie too early.'
        : ''
      warn(`it is damaged or truncated. What could be decoded was read.${risk}`)
    }
    // The parts that follow a truncated one were recorded when they were.
    const isBridged = isCutShort && i < parts.length - 1 && statedSeconds < MAX_PART_SECONDS
    const lasts = isBridged ? statedSeconds : seconds
    writer.endAt(firstSample + toSample(lasts))
    const start = firstSample / AUDIO_RATE_HZ
    placed.push({
      path,
      fingerprint: fingerprint(fileSource(path)),
      picture,
      start,
      end: writer.seconds,
    })
  }
  writer.flush()
  return { parts: placed, gaps: writer.gaps, warnings: [...warnings] }
}
