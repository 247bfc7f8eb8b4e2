import { UserError } from '../../core/errors'
import { LASTS_TOO_LONG, MAX_NIGHT_SECONDS } from '../../core/limits'
import { AUDIO_RATE_HZ, toSample } from '../../core/model/audio'
import { joinNear, type Interval } from '../../core/time/interval'

const BLOCK_SAMPLES = 4 * AUDIO_RATE_HZ

/** The most that a codec adds to the ends of a sound. So much is held back, and can be cut off. */
export const MAX_PADDING_SECONDS = 0.15
const HELD_SAMPLES = toSample(2 * MAX_PADDING_SECONDS)

/** Shorter silences only keep the sound in step with its timestamps, and could hide no breath. */
const MIN_GAP_SECONDS = 0.2

/** Receives the night's sound in order. The samples are valid only during the call. */
export type PcmSink = (samples: Int16Array) => void

/** A header may understate its file's length, and holes in the timestamps add to it. */
function checkLength(sampleCount: number): void {
  if (sampleCount > toSample(MAX_NIGHT_SECONDS))
    throw new UserError(`The recording ${LASTS_TOO_LONG}`)
}

/** Lays sound and silence on the audio axis, and hands them on in blocks of an even size. */
export class SoundWriter {
  private readonly block = new Int16Array(BLOCK_SAMPLES + HELD_SAMPLES)
  private readonly blockBytes = Buffer.from(this.block.buffer)
  private filledBytes = 0
  private flushedSamples = 0
  private readonly silences: Interval[] = []

  constructor(private readonly sink: PcmSink) {}

  get sampleCount(): number {
    return this.flushedSamples + Math.floor(this.filledBytes / 2)
  }

  get seconds(): number {
    return this.sampleCount / AUDIO_RATE_HZ
  }

  get gaps(): Interval[] {
    return joinNear(this.silences).filter(({ start, end }) => end - start >= MIN_GAP_SECONDS)
  }

  /** 16-bit little-endian samples. */
  write(pcm: Buffer, fromByte = 0, toByte = pcm.length): void {
    for (let read = fromByte; read < toByte;) {
      const count = pcm.copy(this.blockBytes, this.filledBytes, read, toByte)
      read += count
      this.advance(count)
    }
  }

  /** Does nothing where the sound already reaches that far. */
  silenceUntil(sample: number): void {
    if (sample <= this.sampleCount) return
    checkLength(sample)
    this.silences.push({ start: this.seconds, end: sample / AUDIO_RATE_HZ })
    while (this.sampleCount < sample) {
      const room = this.blockBytes.length - this.filledBytes
      const count = Math.min(room, 2 * (sample - this.sampleCount))
      this.blockBytes.fill(0, this.filledBytes, this.filledBytes + count)
      this.advance(count)
    }
  }

  /** Fills up with silence, or cuts off a codec's padding. */
  endAt(sample: number): void {
    this.silenceUntil(sample)
    this.filledBytes = 2 * Math.max(0, sample - this.flushedSamples)
  }

  flush(): void {
    while (this.filledBytes > 1) this.handOn()
  }

  private handOn(): void {
    checkLength(this.flushedSamples)
    const count = Math.min(BLOCK_SAMPLES, Math.floor(this.filledBytes / 2))
    this.sink(this.block.subarray(0, count))
    this.block.copyWithin(0, count)
    this.flushedSamples += count
    this.filledBytes -= 2 * count
  }

  private advance(bytes: number): void {
    this.filledBytes += bytes
    if (this.filledBytes === this.blockBytes.length) this.handOn()
  }
}
