import { open } from 'node:fs/promises'
import { FileWriter } from '../files/write-file'
import { PyramidWriter } from './pyramid-file'

const BLOCK_SAMPLES = 1 << 16

/** The disk is set to work after so many bytes, so that `finish` has little left to wait for. */
const WRITE_BACK_BYTES = 64e6

async function writeBack(path: string): Promise<void> {
  const file = await open(path, 'r+')
  await file.datasync().finally(() => file.close())
}

/** Writes a `SampleFile` and its pyramid in one pass. */
export class SampleFileWriter {
  private readonly file: FileWriter
  private readonly pyramid: PyramidWriter
  private unsyncedBytes = 0
  private writingBack: Promise<void> | null = null

  constructor(private readonly path: string) {
    this.file = new FileWriter(path)
    this.pyramid = new PyramidWriter(path)
  }

  push(samples: Float32Array | Int16Array): void {
    this.file.write(samples)
    this.pyramid.push(samples)
    this.unsyncedBytes += samples.byteLength
    if (this.unsyncedBytes < WRITE_BACK_BYTES || this.writingBack) return
    this.unsyncedBytes = 0
    this.writingBack = writeBack(this.path)
      // `finish` meets the same fault, and reports it.
      .catch(() => {})
      .then(() => void (this.writingBack = null))
  }

  finish(): void {
    this.file.finish()
    this.pyramid.finish()
  }

  /** Once it settles, nothing holds the file open. */
  async close(): Promise<void> {
    this.file.close()
    this.pyramid.close()
    await this.writingBack
  }
}

/** Copies `sampleCount` samples into a new file, a block at a time. */
export async function writeSampleFile(
  path: string,
  sampleCount: number,
  read: (fromSample: number, toSample: number) => Float32Array,
): Promise<void> {
  const writer = new SampleFileWriter(path)
  try {
    for (let from = 0; from < sampleCount; from += BLOCK_SAMPLES)
      writer.push(read(from, Math.min(from + BLOCK_SAMPLES, sampleCount)))
    writer.finish()
  } finally {
    await writer.close()
  }
}
