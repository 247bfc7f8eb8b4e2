import { roundTo } from '../../core/dsp/statistics'
import { cohortRow, type CohortRow } from '../../core/report/cohort'
import { figuresOf } from '../../core/report/figures'
import { SECONDS_PER_HOUR, formatStart } from '../../core/time/wall-clock'
import { writeCsv, type CsvRow } from '../files/csv'
import { writeWholeFile } from '../files/write-file'
import { checkpoint, type Job } from '../job'
import type { Library } from '../store/library'
import { cached } from '../store/study-caches'
import { listStudies, summarise } from '../studies/studies'
import { readClassedNight } from './read-report'

function rowOf(library: Library, id: string): CohortRow {
  const { study, ledger, byModel } = readClassedNight(library, id)
  const figures = figuresOf(study, ledger, byModel)
  return cohortRow(summarise(study, ledger), figures)
}

/** Quick, but for the nights that have changed since it was last read. */
export async function readCohort(library: Library, job: Job): Promise<CohortRow[]> {
  const summaries = listStudies(library)
  const rows: CohortRow[] = []
  for (const { id } of summaries) {
    job.report('Reading the nights', rows.length / summaries.length)
    await checkpoint(job)
    rows.push(cached(library, id, 'cohort', () => rowOf(library, id)))
  }
  return rows
}

const COLUMNS: Record<string, (row: CohortRow) => CsvRow[string] | undefined> = {
  study: ({ id }) => id,
  patient: ({ patient }) => patient,
  synthetic: ({ synthetic }) => Number(synthetic),
  start: ({ start }) => start && formatStart(start).replace(' ', 'T'),
  hours: ({ duration }) => duration / SECONDS_PER_HOUR,
  judged_hours: ({ judgedSeconds }) => judgedSeconds / SECONDS_PER_HOUR,
  judged_of: ({ timeBase }) => timeBase,
  sync: ({ sync }) => sync?.status,
  ahi: ({ ahi }) => ahi,
  ahi_of: ({ ahiOf }) => ahiOf,
  severity: ({ severity }) => severity,
  apneas_per_hour: ({ apneasPerHour }) => apneasPerHour,
  post_apnea_per_hour: ({ postApneaPerHour }) => postApneaPerHour,
  snores: ({ snores }) => snores,
  snoring_share: ({ snoringShare }) => snoringShare,
  snore_duration_s: ({ snoreDurationSeconds }) => snoreDurationSeconds?.mean,
  snore_duration_sd_s: ({ snoreDurationSeconds }) => snoreDurationSeconds?.deviation,
  snore_separation_s: ({ snoreSeparationSeconds }) => snoreSeparationSeconds?.mean,
  snore_separation_sd_s: ({ snoreSeparationSeconds }) => snoreSeparationSeconds?.deviation,
  snore_power_db: ({ snoreLevelDb }) => snoreLevelDb?.mean,
  snore_power_sd_db: ({ snoreLevelDb }) => snoreLevelDb?.deviation,
  heard_share: ({ heardShare }) => heardShare,
  no_index_because: ({ reason }) => reason,
}

/** A figure that a night lacks is an empty cell, and never 0. */
export function writeCohort(rows: readonly CohortRow[], path: string): void {
  const cell = (value: CsvRow[string] = null): CsvRow[string] =>
    typeof value === 'number' ? roundTo(value, 3) : value
  const table = rows.map((row) =>
    Object.fromEntries(Object.entries(COLUMNS).map(([name, of]) => [name, cell(of(row))])),
  )
  writeWholeFile(path, [writeCsv(Object.keys(COLUMNS), table)])
}
