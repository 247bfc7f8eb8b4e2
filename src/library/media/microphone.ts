import { UserError } from '../../core/errors'
import type { EdfSignal } from '../../core/formats/edf/reader'
import { AUDIO_RATE_HZ } from '../../core/model/audio'
import { checkpoint, partOf, type Job } from '../job'
import { LISTENING } from './extract'
import { lastComplaint, runFfmpeg } from './ffmpeg'
import { SoundWriter, type PcmSink } from './sound-writer'

const BLOCK_SAMPLES = 1 << 16

function* blocksOf(signal: EdfSignal, job: Job): Generator<Float32Array> {
  for (let from = 0; from < signal.sampleCount; from += BLOCK_SAMPLES) {
    job.report(LISTENING, from / signal.sampleCount)
    yield signal.read(from, Math.min(from + BLOCK_SAMPLES, signal.sampleCount))
  }
}

/** A 24-bit channel may use so little of its range that 16 bits of that range would be silent. */
async function rangeInUse(signal: EdfSignal, job: Job): Promise<[number, number]> {
  let [low, high] = [Infinity, -Infinity]
  for (const values of blocksOf(signal, job)) {
    await checkpoint(job)
    for (const value of values) {
      if (value < low) low = value
      if (value > high) high = value
    }
  }
  // Resampling overshoots.
  const margin = (high - low) / 4
  return margin > 0 ? [low - margin, high + margin] : signal.range
}

function* fullScaleBlocks(
  signal: EdfSignal,
  [low, high]: [number, number],
  job: Job,
): Generator<Uint8Array> {
  const middle = (low + high) / 2
  const half = Math.abs(high - middle)
  for (const values of blocksOf(signal, job)) {
    yield new Uint8Array(
      values.map((value) => (Number.isNaN(value) ? 0 : (value - middle) / half)).buffer,
    )
  }
}

/** Streams an EDF's microphone channel into `sink`, at 16 kHz. Its gaps become silence. */
export async function extractMicrophone(signal: EdfSignal, sink: PcmSink, job: Job): Promise<void> {
  const surveyShare = signal.bits > 16 ? 0.2 : 0
  const range =
    surveyShare > 0 ? await rangeInUse(signal, partOf(job, 0, surveyShare)) : signal.range
  const writer = new SoundWriter(sink)
  const args = `-f f32le -ar ${Math.round(signal.rateHz)} -ac 1 -i pipe:0 -ar ${AUDIO_RATE_HZ} -f s16le pipe:1`
  const { succeeded, log } = await runFfmpeg({
    args: args.split(' '),
    input: fullScaleBlocks(signal, range, partOf(job, surveyShare, 1)),
    onOutput: (bytes) => writer.write(bytes),
    signal: job.signal,
  })
  if (!succeeded) {
    throw new UserError(
      `The channel "${signal.label}" could not be resampled (${lastComplaint(log)}).`,
    )
  }
  writer.flush()
}
