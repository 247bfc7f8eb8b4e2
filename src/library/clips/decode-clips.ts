import { mkdtempSync, readFileSync, rmSync, statSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { MAX_CLIP_SECONDS } from '../../core/limits'
import { AUDIO_RATE_HZ, toSample } from '../../core/model/audio'
import { blaming, FileError } from '../files/file-errors'
import { checkpoint, type Job } from '../job'
import { fileUrl, inputFile, lastComplaint, runFfmpeg, type FfmpegResult } from '../media/ffmpeg'
import type { Clip } from './clip-list'

/** Starting ffmpeg costs far more than decoding a clip. Windows takes 32,767 characters a command. */
const CLIPS_PER_RUN = 48

export interface DecodedClip<T extends Clip> {
  clip: T
  /** Mono, at 16 kHz. */
  pcm: Int16Array
}

export function toSamples(pcm: Int16Array): Float32Array {
  const samples = new Float32Array(pcm.length)
  for (let i = 0; i < pcm.length; i++) samples[i] = pcm[i] / 32768
  return samples
}

function decode(clips: readonly Clip[], folder: string, job: Job): Promise<FfmpegResult> {
  const inputs = clips.flatMap(({ path }) => ['-threads', '1', ...inputFile(path)])
  const outputs = clips.flatMap((_, i) => [
    ...['-map', `${i}:a:0`, '-t', String(MAX_CLIP_SECONDS + 1), '-ac', '1'],
    ...['-ar', String(AUDIO_RATE_HZ), '-f', 's16le', fileUrl(join(folder, String(i)))],
  ])
  return runFfmpeg({ args: ['-y', ...inputs, ...outputs], signal: job.signal })
}

function unreadable({ path }: Clip, log: string): FileError {
  const cause = /matches no streams/.test(log) ? 'it has no sound track' : lastComplaint(log)
  return new FileError(
    path,
    `it cannot be read as sound (${cause}). Replace it, or remove its line from the list.`,
  )
}

function readPcm({ path }: Clip, decodedPath: string): Int16Array {
  const bytes = blaming(decodedPath, () => readFileSync(decodedPath))
  const pcm = new Int16Array(Math.floor(bytes.length / 2))
  bytes.copy(Buffer.from(pcm.buffer))
  if (pcm.length === 0) {
    throw new FileError(path, 'it holds no sound. Replace it, or remove its line from the list.')
  }
  if (pcm.length > toSample(MAX_CLIP_SECONDS)) {
    throw new FileError(
      path,
      `it lasts over ${MAX_CLIP_SECONDS / 60} minutes, and a clip is one episode. Cut it, or import it as a night.`,
    )
  }
  return pcm
}

/**
 * Gives the clips in their order, one at a time, and reports its progress to `job`.
 * A few at a time lie in `scratch`.
 */
export async function* decodeClips<T extends Clip>(
  clips: readonly T[],
  job: Job,
  scratch = tmpdir(),
): AsyncGenerator<DecodedClip<T>> {
  for (const { path } of clips) {
    if (!blaming(path, () => statSync(path)).isFile()) {
      throw new FileError(path, 'it is not a file. Name a clip on each line of the list.')
    }
  }
  const folder = blaming(scratch, () => mkdtempSync(join(scratch, 'stertor-clips-')))
  try {
    for (let first = 0; first < clips.length; first += CLIPS_PER_RUN) {
      const batch = clips.slice(first, first + CLIPS_PER_RUN)
      const together = await decode(batch, folder, job)
      for (const [i, clip] of batch.entries()) {
        job.report('Reading the clips', (first + i) / clips.length)
        await checkpoint(job)
        // One bad clip fails the whole run, and only a run of its own tells which.
        const { succeeded, log } = together.succeeded ? together : await decode([clip], folder, job)
        if (!succeeded) throw unreadable(clip, log)
        yield { clip, pcm: readPcm(clip, join(folder, String(together.succeeded ? i : 0))) }
      }
    }
  } finally {
    rmSync(folder, { recursive: true, force: true })
  }
}
