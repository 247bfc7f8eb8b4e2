import { closeSync, mkdtempSync, openSync, readSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import type { AnalyserOptions } from '../../core/analysis/sound-analyser'
import type { SampleRange } from '../../core/model/audio'
import type { NightChoices } from '../../core/model/import'
import type { Model, Prediction } from '../../core/models/model'
import { toSamples } from '../clips/decode-clips'
import { blaming } from '../files/file-errors'
import { partOf, type Job } from '../job'
import { analyseNight, type NightAnalysis } from '../night/analyse-night'
import type { NamedFiles } from '../night/open-night'
import { classifyNight } from './classify-night'

const ANALYSING_SHARE = 0.6

export interface ClassifiedNight extends NightAnalysis {
  /** One for each episode, where there is a model. */
  predictions?: Prediction[]
}

/**
 * Keeps the sound of a night that is in no library, until its episodes are known. The file loses
 * its name at once, so that not even a killed process leaves a patient's sound behind.
 */
class SoundSpool {
  private readonly descriptor: number

  constructor() {
    const folder = blaming(tmpdir(), () => mkdtempSync(join(tmpdir(), 'stertor-')))
    this.descriptor = openSync(join(folder, 'sound'), 'w+')
    rmSync(folder, { recursive: true, force: true })
  }

  push(pcm: Int16Array): void {
    blaming(tmpdir(), () => writeFileSync(this.descriptor, pcm))
  }

  read({ startSample, endSample }: SampleRange): Float32Array {
    const pcm = new Int16Array(endSample - startSample)
    readSync(this.descriptor, pcm, 0, pcm.byteLength, 2 * startSample)
    return toSamples(pcm)
  }

  close(): void {
    closeSync(this.descriptor)
  }
}

/** `analyseNight`, and then the model's opinion of each episode. It sees nothing of the PSG. */
export async function analyseWithModel(
  model: Model,
  files: NamedFiles,
  choices: NightChoices & AnalyserOptions,
  job: Job,
): Promise<ClassifiedNight> {
  const spool = new SoundSpool()
  try {
    const night = await analyseNight(files, choices, partOf(job, 0, ANALYSING_SHARE), (pcm) =>
      spool.push(pcm),
    )
    const classifying = partOf(job, ANALYSING_SHARE, 1)
    const predictions = await classifyNight(
      model,
      night.sound,
      (range) => spool.read(range),
      classifying,
    )
    return { ...night, predictions }
  } finally {
    spool.close()
  }
}
