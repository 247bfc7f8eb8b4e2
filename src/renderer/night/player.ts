import { create } from 'zustand'
import { AUDIO_RATE_HZ } from '../../core/model/audio'
import type { Study } from '../../core/model/study'
import { duration, type Interval } from '../../core/time/interval'
import { ask } from '../shell/bridge'
import { complain } from '../shell/messages'
import { useSettings } from '../shell/settings'

/** A longer stretch is fetched in pieces, each while the one before it plays. */
const PIECE_SECONDS = 20

/** Keeps a cut from clicking. */
const FADE_SAMPLES = 80

const START_DELAY_SECONDS = 0.02

/** The key's answer on the screen gets the processor before the sound and the picture do. */
export const PAINT_FIRST_MS = 25

const CLIP_PEAK = 0.35

interface Playback {
  range: Interval
  speed: number
  loops: boolean
  /** On the output's clock. Null until the first piece has come. */
  startedAt: number | null
  sources: Set<AudioBufferSourceNode>
}

export const usePlayer = create<{ playback: Playback | null }>(() => ({ playback: null }))

let output: AudioContext | undefined

/** The samples go out as they are, at another rate, which leaves all resampling to the output's good filter. */
function outputAt(speed: number): AudioContext {
  const sampleRate = AUDIO_RATE_HZ * speed
  if (output?.sampleRate !== sampleRate) {
    void output?.close()
    output = new AudioContext({ sampleRate })
  }
  return output
}

/** The audio time that is being heard. */
export function playTime(): number | null {
  const { playback } = usePlayer.getState()
  if (!playback) return null
  const { range, speed, loops, startedAt } = playback
  if (!output || startedAt === null) return range.start
  const played = Math.max(0, output.currentTime - output.outputLatency - startedAt) * speed
  return range.start + (loops ? played % duration(range) : Math.min(played, duration(range)))
}

let clip: AudioBufferSourceNode | undefined

export function stopPlaying(): void {
  clip?.stop()
  const { playback } = usePlayer.getState()
  if (!playback) return
  usePlayer.setState({ playback: null })
  for (const source of playback.sources) source.stop()
}

function isLive(playback: Playback): boolean {
  return usePlayer.getState().playback === playback
}

let fetching: Promise<unknown> = Promise.resolve()

/** One at a time, so that hurrying through episodes fetches only the last. */
function fetchPiece(
  study: Study,
  playback: Playback,
  piece: Interval,
): Promise<Float32Array | null> {
  const { levelled, denoised } = useSettings.getState().listening
  const treatment = { levelAboveDb: levelled ? study.scale.floorDb : null, denoised }
  const samples = fetching.then(() =>
    isLive(playback) ? ask('readSound', study.id, piece, treatment) : null,
  )
  fetching = samples.catch(() => null)
  return samples
}

function sourceOf(samples: Float32Array, speed: number): AudioBufferSourceNode {
  const context = outputAt(speed)
  const buffer = new AudioBuffer({
    length: Math.max(1, samples.length),
    sampleRate: context.sampleRate,
  })
  buffer.getChannelData(0).set(samples)
  const source = new AudioBufferSourceNode(context, { buffer })
  source.connect(context.destination)
  return source
}

/** Resolves when the piece has been played, or stopped. */
function schedule(playback: Playback, piece: Interval, samples: Float32Array): Promise<unknown> {
  const { range, speed, loops, sources } = playback
  for (let i = 0; i < Math.min(FADE_SAMPLES, samples.length); i++) {
    if (piece.start === range.start) samples[i] *= i / FADE_SAMPLES
    if (piece.end === range.end) samples[samples.length - 1 - i] *= i / FADE_SAMPLES
  }
  const source = sourceOf(samples, speed)
  source.loop = loops && duration(range) <= PIECE_SECONDS
  playback.startedAt ??= source.context.currentTime + START_DELAY_SECONDS
  source.start(playback.startedAt + (piece.start - range.start) / speed)
  sources.add(source)
  return new Promise((resolve) => (source.onended = () => resolve(sources.delete(source))))
}

async function run(study: Study, playback: Playback): Promise<void> {
  const { range } = playback
  await new Promise((resolve) => setTimeout(resolve, PAINT_FIRST_MS))
  let playing: Promise<unknown> = Promise.resolve()
  for (let start = range.start; start < range.end; start += PIECE_SECONDS) {
    const piece = { start, end: Math.min(range.end, start + PIECE_SECONDS) }
    const samples = await fetchPiece(study, playback, piece)
    if (!samples || !isLive(playback)) return
    const next = schedule(playback, piece, samples)
    await playing
    playing = next
  }
  await playing
  if (!isLive(playback)) return
  if (playback.loops) play(study, range, true)
  else stopPlaying()
}

/** A sound from outside the open night. It comes with no room to level it against, so its peak is set. */
export function playClip(samples: Float32Array): void {
  stopPlaying()
  const peak = samples.reduce((most, value) => Math.max(most, Math.abs(value)), 1e-4)
  clip = sourceOf(
    samples.map((value) => (value * CLIP_PEAK) / peak),
    useSettings.getState().listening.speed,
  )
  clip.start()
}

export function play(study: Study, wanted: Interval, loops = false): void {
  stopPlaying()
  const range = { start: Math.max(0, wanted.start), end: Math.min(study.duration, wanted.end) }
  if (duration(range) <= 0) return
  const { speed } = useSettings.getState().listening
  const playback: Playback = { range, speed, loops, startedAt: null, sources: new Set() }
  usePlayer.setState({ playback })
  run(study, playback).catch((error) => {
    if (isLive(playback)) stopPlaying()
    complain(error)
  })
}
