import { UserError } from '../../core/errors'
import type { EdfSignal } from '../../core/formats/edf/reader'
import { AUDIO_RATE_HZ } from '../../core/model/audio'
import type { Job } from '../job'
import { LISTENING } from './extract'
import { lastComplaint, runFfmpeg } from './ffmpeg'
import { SoundWriter, type PcmSink } from './sound-writer'

const BLOCK_SAMPLES = 1 << 16

function* fullScaleBlocks(signal: EdfSignal, job: Job): Generator<Uint8Array> {
  const middle = (signal.range[0] + signal.range[1]) / 2
  const half = Math.abs(signal.range[1] - middle)
  for (let from = 0; from < signal.sampleCount; from += BLOCK_SAMPLES) {
    job.report(LISTENING, from / signal.sampleCount)
    const values = signal.read(from, Math.min(from + BLOCK_SAMPLES, signal.sampleCount))
    yield new Uint8Array(
      values.map((value) => (Number.isNaN(value) ? 0 : (value - middle) / half)).buffer,
    )
  }
}

/** Streams an EDF's microphone channel into `sink`, at 16 kHz. Its gaps become silence. */
export async function extractMicrophone(signal: EdfSignal, sink: PcmSink, job: Job): Promise<void> {
  const writer = new SoundWriter(sink)
  const args = `-f f32le -ar ${Math.round(signal.rateHz)} -ac 1 -i pipe:0 -ar ${AUDIO_RATE_HZ} -f s16le pipe:1`
  const { succeeded, log } = await runFfmpeg({
    args: args.split(' '),
    input: fullScaleBlocks(signal, job),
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
