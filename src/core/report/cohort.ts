import { mean, standardDeviation, sum } from '../dsp/statistics'
import type { StudySummary } from '../model/study'
import type { Severity } from '../severity/classes'
import type { NightFigures } from './figures'
import type { Spread } from './snoring'

/** With fewer nights, limits of agreement would be noise. */
export const MIN_COMPARED_NIGHTS = 3

/** One night's figures. Null where it has none. */
export interface CohortRow
  extends
    Pick<StudySummary, 'id' | 'patient' | 'synthetic' | 'start' | 'duration' | 'sync'>,
    Pick<NightFigures, 'timeBase' | 'judgedSeconds'> {
  ahi: number | null
  ahiOf: NightFigures['timeBase'] | null
  severity: Severity | null
  apneasPerHour: number | null
  postApneaPerHour: number | null
  snores: number | null
  snoringShare: number | null
  snoreDurationSeconds: Spread | null
  snoreSeparationSeconds: Spread | null
  snoreLevelDb: Spread | null
  /** The share of its episodes that a rater decided one by one. */
  heardShare: number | null
  /** Why it has no acoustic index. */
  reason: string | null
}

export function cohortRow(
  { id, patient, synthetic, start, duration, sync, episodes }: StudySummary,
  figures: NightFigures,
): CohortRow {
  const { timeBase, judgedSeconds, psg, apneas } = figures
  const snoring = figures.snoring.value
  return {
    ...{ id, patient, synthetic, start, duration, sync, timeBase, judgedSeconds },
    ahi: psg?.perHour ?? null,
    ahiOf: psg?.of ?? null,
    severity: psg?.severity ?? null,
    apneasPerHour: apneas.value?.perHour ?? null,
    postApneaPerHour: figures.postApneaSounds.value?.perHour ?? null,
    snores: snoring?.count ?? null,
    snoringShare: snoring?.share ?? null,
    snoreDurationSeconds: snoring?.durationSeconds ?? null,
    snoreSeparationSeconds: snoring?.separationSeconds ?? null,
    snoreLevelDb: snoring?.levelDb ?? null,
    heardShare: episodes > 0 ? figures.classSources.heard / episodes : null,
    reason: apneas.reason,
  }
}

export type AcousticIndex = 'apneasPerHour' | 'postApneaPerHour'

export interface IndexPair {
  row: CohortRow
  ahi: number
  acoustic: number
}

/** Synthetic nights are compared only where no real one can be. */
export function indexPairs(rows: readonly CohortRow[], index: AcousticIndex): IndexPair[] {
  const pairs = rows.flatMap((row) =>
    row.ahi === null || row[index] === null ? [] : [{ row, ahi: row.ahi, acoustic: row[index] }],
  )
  const real = pairs.filter(({ row }) => !row.synthetic)
  return real.length > 0 ? real : pairs
}

export interface IndexAgreement {
  nights: number
  /** Pearson's. NaN where either index is the same on every night. */
  correlation: number
  /** The acoustic index less the AHI: its mean, and Bland and Altman's 95% limits. */
  bias: number
  limits: [number, number]
}

export function indexAgreement(pairs: readonly Omit<IndexPair, 'row'>[]): IndexAgreement | null {
  const nights = pairs.length
  if (nights < MIN_COMPARED_NIGHTS) return null
  const [x, y] = (['ahi', 'acoustic'] as const).map((name) => {
    const values = pairs.map((pair) => pair[name])
    const centre = mean(values)
    return values.map((value) => value - centre)
  })
  const dot = (a: number[], b: number[]): number => sum(a.map((value, i) => value * b[i]))
  const differences = pairs.map(({ ahi, acoustic }) => acoustic - ahi)
  const bias = mean(differences)
  const half = 1.96 * standardDeviation(differences) * Math.sqrt(nights / (nights - 1))
  return {
    nights,
    correlation: dot(x, y) / Math.sqrt(dot(x, x) * dot(y, y)),
    bias,
    limits: [bias - half, bias + half],
  }
}
