import { version } from '../../../package.json'
import { Ledger } from '../../core/labels/ledger'
import type { Study } from '../../core/model/study'
import { figuresOf, snoresIn, type ModelClasses } from '../../core/report/figures'
import { GLANCE_STEPS, type Glance, type Report } from '../../core/report/report'
import { overlap, touching, type Interval } from '../../core/time/interval'
import { toPsgTime } from '../../core/time/sync-map'
import { FileError } from '../files/file-errors'
import type { Job } from '../job'
import { readModelProposals } from '../models/apply-model'
import { estimateSeverity } from '../severity/estimate'
import type { Library } from '../store/library'
import { channelFile, loudnessFile, soundFile } from '../store/study-files'
import { openStudy } from '../studies/studies'

/** Resampling and lossy coding round off a clipped peak. */
const CLIPPED_PEAK = 0.98

/** Fewer would be read from blocks that reach into the neighbouring sounds. */
const PEAK_COLUMNS = 16

/** An oximeter that has slipped off reads lower. */
const LEAST_SPO2 = 50

export interface ClassedNight {
  study: Study
  ledger: Ledger
  byModel: ModelClasses
  model: Report['model']
}

export function readClassedNight(library: Library, id: string): ClassedNight {
  const { study, episodes, edits } = openStudy(library, id)
  const proposals = readModelProposals(library, id)
  return {
    study,
    ledger: new Ledger(episodes, edits),
    byModel: new Map(
      proposals?.episodes.map((prediction) => [prediction.episodeId, prediction.class]),
    ),
    model: proposals && {
      name: proposals.model.name,
      knowsPatient: proposals.seenPatient === true,
    },
  }
}

function lowestSpo2(
  { psg, sync }: Study,
  folder: string,
  steps: readonly Interval[],
): number[] | null {
  const stored = psg?.channels.find(({ role }) => role === 'spo2')?.stored
  if (!stored || sync?.status !== 'synced') return null
  const file = channelFile(folder, stored)
  return steps.map((step) => {
    const [from, to] = [step.start, step.end].map((time) =>
      Math.floor(toPsgTime(sync.anchors, time) * file.rateHz),
    )
    const values = file.read(from, to + 1).filter((value) => value >= LEAST_SPO2 && value <= 100.5)
    return values.length > 0 ? values.reduce((least, value) => Math.min(least, value), 100) : NaN
  })
}

function glanceAt({ study, ledger, byModel }: ClassedNight, folder: string): Glance {
  const seconds = study.duration / GLANCE_STEPS
  const steps = Array.from({ length: GLANCE_STEPS }, (_, i) => ({
    start: i * seconds,
    end: (i + 1) * seconds,
  }))
  const { max } = loudnessFile(folder).columns({ start: 0, end: study.duration }, GLANCE_STEPS)
  const snores = snoresIn(study, ledger, byModel)
  return {
    loudnessDb: [...max].map((db) => db - study.scale.floorDb),
    snoring: steps.map(
      (step) =>
        touching(snores, step).reduce((total, snore) => total + overlap(snore, step), 0) / seconds,
    ),
    spo2: lowestSpo2(study, folder, steps),
  }
}

function clippedShareOf(episodes: readonly Interval[], folder: string): number {
  const sound = soundFile(folder)
  const clipped = episodes.filter((episode) => {
    const { min, max } = sound.columns(episode, PEAK_COLUMNS)
    return Math.max(...max, -Math.min(...min)) >= CLIPPED_PEAK
  })
  return clipped.length / Math.max(1, episodes.length)
}

/** A model that cannot be read must not cost the night its report. */
async function severityOf(
  library: Library,
  id: string,
  job: Job,
): Promise<Pick<Report, 'severity' | 'severityFault'>> {
  try {
    return { severity: await estimateSeverity(library, id, job) }
  } catch (error) {
    if (!(error instanceof FileError)) throw error
    return {
      severity: null,
      severityFault: 'The library’s severity model cannot be read. Train it again.',
    }
  }
}

/** Quick, unless the library has a severity model and the night's features are still to be made. */
export async function readReport(library: Library, id: string, job: Job): Promise<Report> {
  const night = readClassedNight(library, id)
  const { study, ledger, byModel, model } = night
  const folder = library.studyFolder(id)
  return {
    study,
    figures: figuresOf(study, ledger, byModel),
    glance: glanceAt(night, folder),
    clippedShare: clippedShareOf(ledger.episodes, folder),
    model,
    ...(await severityOf(library, id, job)),
    version,
  }
}
