// A night's report, and the cohort's table.
import { InvalidArgumentError, type Command } from 'commander'
import { indexAgreement, indexPairs, type CohortRow } from '../../core/report/cohort'
import type { Judged, NightFigures, Rate } from '../../core/report/figures'
import { reportDocument } from '../../core/report/pages'
import { trustPoints } from '../../core/report/trust'
import { index, percent } from '../../core/report/wording'
import { formatDuration } from '../../core/time/wall-clock'
import { counted } from '../../core/words'
import { writeWholeFile } from '../../library/files/write-file'
import { readCohort, writeCohort } from '../../library/report/cohort'
import { printWithElectron } from '../../library/report/electron-printer'
import { readReport } from '../../library/report/read-report'
import type { Library } from '../../library/store/library'
import { inLibrary, libraryCommand, type LibraryOptions } from '../options'
import { alignColumns, asJob, print } from '../terminal'

function reportPath(path: string): string {
  if (!/\.(html?|pdf)$/i.test(path)) throw new InvalidArgumentError('It must end in .html or .pdf.')
  return path
}

function describeRate(
  name: string,
  { value, reason }: Judged<Rate>,
  { timeBase }: NightFigures,
): string {
  return `${name}: ${value ? `${index(value.perHour)} per hour of ${timeBase} that could be judged.` : `no figure. ${reason}`}`
}

async function writeReport(
  library: Library,
  id: string,
  options: LibraryOptions & { out: string },
): Promise<void> {
  const report = await asJob((job) => readReport(library, id, job))
  const { figures, severity, study } = report
  const html = reportDocument(report)
  writeWholeFile(options.out, [
    /\.pdf$/i.test(options.out) ? printWithElectron(library, html) : html,
  ])
  const cautions = trustPoints(report).flatMap(({ caution }) => caution || [])
  print(
    options,
    { file: options.out, study: id, synthetic: study.synthetic, ...figures, severity, cautions },
    () => [
      describeRate('Acoustic apneas', figures.apneas, figures),
      describeRate('Post-apnea index', figures.postApneaSounds, figures),
      ...(cautions.length > 0 ? [`Read with care: ${cautions.join('; ')}.`] : []),
      `Wrote ${options.out}${study.synthetic ? ', of a synthetic night' : ''}. It is not a diagnosis.`,
    ],
  )
}

function cohortTable(rows: readonly CohortRow[]): string[] {
  const shown = (value: number | null, format: (value: number) => string): string =>
    value === null ? '–' : format(value)
  return alignColumns([
    ['Study', 'Patient', 'Judged', 'AHI', 'Apneas/h', 'Post-apnea/h', 'Snoring'],
    ...rows.map((row) => [
      row.id,
      `${row.patient}${row.synthetic ? ' (synthetic)' : ''}`,
      formatDuration(row.judgedSeconds),
      shown(row.ahi, index),
      shown(row.apneasPerHour, index),
      shown(row.postApneaPerHour, index),
      shown(row.snoringShare, percent),
    ]),
  ])
}

async function showCohort(
  library: Library,
  options: LibraryOptions & { out?: string },
): Promise<void> {
  const nights = await asJob((job) => readCohort(library, job))
  const agreement = indexAgreement(indexPairs(nights, 'apneasPerHour'))
  if (options.out) writeCohort(nights, options.out)
  print(options, { nights, agreement }, () => [
    ...cohortTable(nights),
    ...(agreement
      ? [
          `Acoustic apneas per hour less the AHI, over ${counted(agreement.nights, 'night')}: ${agreement.bias.toFixed(1)}, with 95% limits of ${agreement.limits.map((limit) => limit.toFixed(1)).join(' to ')}.`,
        ]
      : []),
    ...(options.out ? [`Wrote ${options.out}.`] : []),
  ])
}

export function addReportCommands(program: Command): void {
  libraryCommand(program, 'report <study>', 'write a night’s two-page report')
    .requiredOption('--out <file>', 'the .html or .pdf file to write', reportPath)
    .action((id: string, options: LibraryOptions & { out: string }) =>
      inLibrary(options, (library) => writeReport(library, id, options)),
    )

  libraryCommand(program, 'cohort', 'every night’s figures, and the acoustic index against the AHI')
    .option('--out <file>', 'also write them as CSV')
    .action((options: LibraryOptions & { out?: string }) =>
      inLibrary(options, (library) => showCohort(library, options)),
    )
}
