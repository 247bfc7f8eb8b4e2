import { existsSync } from 'node:fs'
import { interpolateColumns, toColumns, type Columns } from '../../core/dsp/min-max'
import type { ByteSource } from '../../core/formats/byte-source'
import { PCM_FULL_SCALE } from '../../core/model/audio'
import type { Interval } from '../../core/time/interval'
import { fileSource } from '../files/file-source'
import { isPcm, PYRAMID_STEPS, pyramidPath, PyramidWriter } from './pyramid-file'

const BLOCK_SAMPLES = 1 << 20

function floatsAt(source: ByteSource, first: number, count: number): Float32Array {
  const bytes = source.read(4 * first, 4 * count)
  return new Float32Array(bytes.buffer, bytes.byteOffset, Math.floor(bytes.length / 4))
}

function pcmAt(source: ByteSource, first: number, count: number): Int16Array {
  return new Int16Array(source.read(2 * first, 2 * count).buffer)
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
    this.isPcm = isPcm(path)
    this.sampleCount = Math.floor(this.source.size / (this.isPcm ? 2 : 4))
  }

  /** Outside the file, the values are `outside`. */
  read(fromSample: number, toSample: number, outside = NaN): Float32Array {
    const values = new Float32Array(toSample - fromSample).fill(outside)
    const first = Math.max(0, fromSample)
    const count = Math.min(toSample, this.sampleCount) - first
    if (count <= 0) return values
    if (this.isPcm) {
      const pcm = pcmAt(this.source, first, count)
      for (let i = 0; i < count; i++) values[first - fromSample + i] = pcm[i] / PCM_FULL_SCALE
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
      const pyramid = new PyramidWriter(this.path)
      try {
        for (let from = 0; from < this.sampleCount; from += BLOCK_SAMPLES) {
          const count = Math.min(BLOCK_SAMPLES, this.sampleCount - from)
          pyramid.push(
            this.isPcm ? pcmAt(this.source, from, count) : floatsAt(this.source, from, count),
          )
        }
        pyramid.finish()
      } finally {
        pyramid.close()
      }
    }
    return fileSource(pyramidPath(this.path, step))
  }
}
