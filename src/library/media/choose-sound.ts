import { chooseMix, type Mix } from '../../core/dsp/channel-mix'
import type { AudioTrack } from '../../core/model/media'
import { FileError } from '../files/file-errors'
import { bothOf } from './both-of'
import { runFfmpeg } from './ffmpeg'
import type { Probe } from './probe'

const SURVEY = { stretches: 6, seconds: 15, rateHz: 4000 }

/** A later track must be this much livelier to win over the first, which recorders mean as the main one. */
const TRACK_MARGIN_DB = 3

/** Which of a file's sound is the night's. */
export interface SoundChoice {
  /** Counted from 1 among the audio tracks. */
  track: number
  weights: number[]
}

/** A few stretches from across the parts, channel by channel. */
async function survey(
  parts: readonly Probe[],
  track: AudioTrack,
  signal: AbortSignal,
): Promise<Float32Array[]> {
  const seconds = parts.reduce((total, part) => total + part.estimatedSeconds, 0)
  const count = Math.max(1, Math.min(SURVEY.stretches, Math.ceil(seconds / SURVEY.seconds)))
  const chunks = Array.from({ length: count }, (): Buffer[] => [])
  const read = async (stretch: number): Promise<void> => {
    const position = ((stretch + 0.5) / count) * parts.length
    const part = parts[Math.floor(position)]
    const from = Math.max(0, (position % 1) * part.estimatedSeconds - SURVEY.seconds / 2)
    const output = `-map 0:${track.stream} -t ${SURVEY.seconds} -ar ${SURVEY.rateHz} -f f32le pipe:1`
    await runFfmpeg({
      args: ['-ss', from.toFixed(3), ...part.input, ...output.split(' ')],
      onOutput: (bytes) => chunks[stretch].push(bytes),
      signal,
    })
  }
  // Each run reads the file's whole index first, which takes longer than its stretch.
  for (let stretch = 0; stretch < count; stretch += 2) {
    await bothOf(read(stretch), stretch + 1 < count ? read(stretch + 1) : null)
  }
  const bytes = Buffer.concat(chunks.flat())
  const length = Math.floor(bytes.length / 4 / track.channels)
  return Array.from({ length: track.channels }, (_, channel) =>
    Float32Array.from({ length }, (_, i) => bytes.readFloatLE(4 * (i * track.channels + channel))),
  )
}

async function chooseAmong(
  parts: readonly Probe[],
  wanted: number | undefined,
  signal: AbortSignal,
): Promise<SoundChoice> {
  const { path, tracks } = parts[0]
  if (wanted !== undefined && wanted > tracks.length) {
    throw new FileError(
      path,
      `it has no audio track ${wanted}. Choose one from 1 to ${tracks.length}.`,
    )
  }
  const candidates = wanted === undefined ? tracks : [tracks[wanted - 1]]
  if (candidates.length === 1 && candidates[0].channels === 1) {
    return { track: wanted ?? 1, weights: [1] }
  }
  let best: (Mix & { track: number }) | undefined
  for (const track of candidates) {
    const mix = chooseMix(await survey(parts, track, signal), SURVEY.rateHz)
    const wins = !best || mix.spreadDb > (best.spreadDb < 0 ? -1 : best.spreadDb + TRACK_MARGIN_DB)
    if (wins) best = { ...mix, track: tracks.indexOf(track) + 1 }
  }
  return { track: best?.track ?? 1, weights: best?.weights ?? [1] }
}

/** Parts with the same tracks share one choice, so that the sound does not change at a seam. */
export async function chooseSound(
  parts: readonly Probe[],
  wantedTrack: number | undefined,
  signal: AbortSignal,
): Promise<SoundChoice[]> {
  const layoutOf = ({ tracks }: Probe): string =>
    tracks.map((track) => `${track.stream}:${track.channels}`).join()
  const byLayout: Record<string, SoundChoice> = {}
  for (const layout of new Set(parts.map(layoutOf))) {
    const alike = parts.filter((part) => layoutOf(part) === layout)
    byLayout[layout] = await chooseAmong(alike, wantedTrack, signal)
  }
  return parts.map((part) => byLayout[layoutOf(part)])
}

/** What a user should know of a choice. */
export function describeChoice({ tracks }: Probe, { track, weights }: SoundChoice): string[] {
  const channelNotes = weights.flatMap((weight, i) => {
    if (weight > 0) return []
    return weight === 0
      ? [`Audio channel ${i + 1} holds no sound of the room, and was left out.`]
      : [`Audio channel ${i + 1} is wired the other way round, and was turned over.`]
  })
  const trackNote = `The sound is from audio track ${track} of ${tracks.length}.`
  return [...(tracks.length > 1 ? [trackNote] : []), ...channelNotes]
}
