import { PyramidLevel } from '../../core/dsp/pyramid-level'
import { PCM_FULL_SCALE } from '../../core/model/audio'
import { replaceFile } from '../files/write-file'

/** Samples to each (min, max) pair, level by level. */
const FINE_STEP = 128
const COARSE_STEP = 16_384
export const PYRAMID_STEPS = [FINE_STEP, COARSE_STEP]

export function pyramidPath(path: string, step: number): string {
  return `${path}.peaks-${step}`
}

export function isPcm(path: string): boolean {
  return path.endsWith('.s16')
}

/** Writes the peaks of the sample file at `path`. The coarse level is made from the fine one's pairs. */
export class PyramidWriter {
  private readonly files: ReturnType<typeof replaceFile>[]
  private readonly fine: PyramidLevel
  private readonly coarse: PyramidLevel

  constructor(path: string) {
    this.files = PYRAMID_STEPS.map((step) => replaceFile(pyramidPath(path, step)))
    const [fineFile, coarseFile] = this.files
    this.coarse = new PyramidLevel((2 * COARSE_STEP) / FINE_STEP, 1, (pairs) =>
      coarseFile.write(pairs),
    )
    this.fine = new PyramidLevel(FINE_STEP, isPcm(path) ? PCM_FULL_SCALE : 1, (pairs) => {
      fineFile.write(pairs)
      this.coarse.push(pairs)
    })
  }

  push(samples: Float32Array | Int16Array): void {
    this.fine.push(samples)
  }

  finish(): void {
    this.fine.end()
    this.coarse.end()
    for (const file of this.files) file.finish()
  }

  close(): void {
    for (const file of this.files) file.close()
  }
}
