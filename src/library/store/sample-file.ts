import { existsSync } from 'node:fs'
import { MinMaxLevel, interpolateColumns, toColumns, type Columns } from '../../core/dsp/min-max'
import type { ByteSource } from '../../core/formats/byte-source'
import type { Interval } from '../../core/time/interval'
import { fileSource } from '../files/file-source'
import { FileWriter, writeWholeFile } from '../files/write-file'

/** Samples to each (min, max) pair, level by level. */
const PYRAMID_STEPS = [128, 16_384]

const BLOCK_SAMPLES = 1 << 20

function pyramidPath(path: string, step: number): string {
  return `${path}.peaks-${step}`
}

function floatsAt(source: ByteSource, first: number, count: number): Float32Array {
  const bytes = source.read(4 * first, 4 * count)
  return new Float32Array(bytes.buffer, bytes.byteOffset, Math.floor(bytes.length / 4))
}

class PyramidWriter {
  private readonly levels = PYRAMID_STEPS.map((step) => new MinMaxLevel(step))

  push(samples: Float32Array): void {
    for (const level of this.levels) level.push(samples)
  }

  finish(path: string): void {
    this.levels.forEach((level, i) =>
      writeWholeFile(pyramidPath(path, PYRAMID_STEPS[i]), [level.finish()]),
    )
  }
}

/** Writes a `SampleFile` and its pyramid in one pass. */
export class SampleFileWriter {
  private readonly file: FileWriter
  private readonly pyramid = new PyramidWriter()

  constructor(private readonly path: string) {
    this.file = new FileWriter(path)
  }

  /** `stored` are the same samples as they go to disk. */
  push(samples: Float32Array, stored: Int16Array | Float32Array = samples): void {
    this.file.write(stored)
    this.pyramid.push(samples)
  }

  finish(): void {
    this.file.finish()
    this.pyramid.finish(this.path)
  }

  close(): void {
    this.file.close()
  }
}

/** Bare little-endian samples: 16-bit in a `.s16` file, else 32-bit floats. */
export class SampleFile {
  readonly sampleCount: number
  private readonly source: ByteSource
  private readonly isPcm: boolean

  constructor(
    private readonly path: string,
    readonly rateHz: number,
  ) {
    this.source = fileSource(path)
    this.isPcm = path.endsWith('.s16')
    this.sampleCount = Math.floor(this.source.size / (this.isPcm ? 2 : 4))
  }

  /** Outside the file, the values are `outside`. */
  read(fromSample: number, toSample: number, outside = NaN): Float32Array {
    const values = new Float32Array(toSample - fromSample).fill(outside)
    const first = Math.max(0, fromSample)
    const count = Math.min(toSample, this.sampleCount) - first
    if (count <= 0) return values
    if (this.isPcm) {
      const pcm = new Int16Array(this.source.read(2 * first, 2 * count).buffer)
      for (let i = 0; i < count; i++) values[first - fromSample + i] = pcm[i] / 32768
    } else values.set(floatsAt(this.source, first, count), first - fromSample)
    return values
  }

  columns({ start, end }: Interval, count: number): Columns {
    const from = start * this.rateHz
    const width = ((end - start) * this.rateHz) / count
    const step = PYRAMID_STEPS.findLast((candidate) => candidate <= width) ?? 1
    const first = Math.max(0, Math.floor(from / step))
    const last = Math.max(
      first,
      Math.min(Math.ceil((from + count * width) / step) + 1, Math.ceil(this.sampleCount / step)),
    )
    const edge = (column: number): number => (from + column * width) / step - first
    if (step > 1)
      return toColumns(floatsAt(this.pyramid(step), 2 * first, 2 * (last - first)), 2, count, edge)
    const samples = this.read(first, last)
    return width < 1 ? interpolateColumns(samples, count, edge) : toColumns(samples, 1, count, edge)
  }

  /** The pyramid is a cache, and is made again if it has gone. */
  private pyramid(step: number): ByteSource {
    if (!existsSync(pyramidPath(this.path, step))) {
      const pyramid = new PyramidWriter()
      for (let from = 0; from < this.sampleCount; from += BLOCK_SAMPLES) {
        pyramid.push(this.read(from, Math.min(from + BLOCK_SAMPLES, this.sampleCount)))
      }
      pyramid.finish(this.path)
    }
    return fileSource(pyramidPath(this.path, step))
  }
}

/** Copies `sampleCount` samples into a new file, a block at a time. */
export function writeSampleFile(
  path: string,
  sampleCount: number,
  read: (fromSample: number, toSample: number) => Float32Array,
): void {
  const writer = new SampleFileWriter(path)
  try {
    const block = BLOCK_SAMPLES / 64
    for (let from = 0; from < sampleCount; from += block)
      writer.push(read(from, Math.min(from + block, sampleCount)))
    writer.finish()
  } finally {
    writer.close()
  }
}
