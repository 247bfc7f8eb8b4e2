import { Option, type Command } from 'commander'
import { resolve } from 'node:path'
import { roundTo } from '../../core/dsp/statistics'
import { UserError } from '../../core/errors'
import {
  AXES,
  EXPORT_FORMATS,
  describeLabelImport,
  describeMerge,
  type ExportOptions,
} from '../../core/model/export'
import type { StudySummary } from '../../core/model/study'
import { formatDuration, formatStart } from '../../core/time/wall-clock'
import { counted } from '../../core/words'
import { mergeBundle } from '../../library/bundles/merge-bundle'
import { FileError } from '../../library/files/file-errors'
import { asOneNight, isArchive, lookInto } from '../../library/night/find-nights'
import { libraryExists, type Library } from '../../library/store/library'
import { withRememberedChoices } from '../../library/store/settings'
import { checkedName } from '../../library/store/study-rows'
import { exportLabels } from '../../library/studies/export-labels'
import { importLabels, type LabelImportOptions } from '../../library/studies/import-labels'
import { importNight } from '../../library/studies/import-night'
import { changePatient, listStudies, openStudy } from '../../library/studies/studies'
import { attachFiles } from '../../library/studies/update-psg'
import {
  hasPatientRule,
  nightsToImport,
  withPatientOptions,
  withQueueOptions,
} from '../archive-queue'
import type { PatientOptions, QueueOptions } from '../archive-queue'
import { seconds, startFields, syncDocument } from '../documents'
import {
  choicesOf,
  inLibrary,
  libraryCommand,
  someText,
  withNightOptions,
  withPsgOptions,
} from '../options'
import type { ChoiceOptions, LibraryOptions } from '../options'
import { SYNTHETIC_NOTICE, syncSummary } from '../summaries'
import { alignColumns, asJob, print, warn } from '../terminal'
import { importArchive } from './archive'

type ImportOptions = QueueOptions & ChoiceOptions & PatientOptions & { patient?: string }

function axisOption(description: string): Option {
  return new Option('--axis <axis>', description).choices(AXES).default('audio')
}

function printStudy(
  library: Library,
  id: string,
  options: LibraryOptions,
  verb: string,
  notices: readonly string[] = [],
): void {
  const { study, episodes } = openStudy(library, id)
  const warnings = [...notices, ...study.warnings, ...(study.psg?.warnings ?? [])]
  warn(warnings)
  print(options, { study: id, sync: study.sync && syncDocument(study.sync), warnings }, () => [
    `${verb} study ${id}: patient ${study.patient}, ${formatDuration(study.duration)}, ${counted(episodes.length, 'episode')}.`,
    ...(study.sync ? syncSummary(study.sync) : []),
    ...(study.synthetic ? [SYNTHETIC_NOTICE] : []),
  ])
}

/** Each of these would settle one night, and be wrong for the others. */
function checkFitsArchive({ patient, offset }: ImportOptions, given: readonly string[]): void {
  if (patient === undefined && offset === undefined) return
  throw new UserError(
    `${given[0]}: there are several nights here, and --patient and --offset are for one. Name one night’s files, or use --patient-folders or --patient-list.`,
  )
}

function checkFitsBundles(options: ImportOptions, [path]: readonly string[]): void {
  const { track, offset, dateOrder, role, name } = options
  if ((track ?? offset ?? dateOrder ?? role ?? name) === undefined && !hasPatientRule(options))
    return
  throw new FileError(
    path,
    'it is a bundle, whose choices were made when it was packed. Import it without them.',
  )
}

async function importBundle(library: Library, path: string, options: ImportOptions): Promise<void> {
  const patient = options.patient && checkedName(options.patient, 'patient')
  const merged = await asJob((job) => mergeBundle(library, path, job))
  if (patient) changePatient(library, merged.study, patient)
  const verb = merged.isNew ? 'Imported' : `${describeMerge(merged)} It is`
  printStudy(library, merged.study, options, verb, merged.warnings)
}

/** One night or bundle comes in at once. More of them go through the queue. */
async function importAny(library: Library, given: string[], options: ImportOptions): Promise<void> {
  const choices = withRememberedChoices(library, choicesOf(options))
  const found = await asJob((job) => lookInto(given, choices, job))
  const { named, bundles } = found
  if (named.length === 0) {
    if (bundles.length > 0) checkFitsBundles(options, bundles)
    if (bundles.length === 1) return importBundle(library, bundles[0], options)
    if (bundles.length > 1 || isArchive(found)) {
      checkFitsArchive(options, given)
      return importArchive(library, given, found, options)
    }
  }
  const { paths, skipped } = asOneNight(given, found)
  const night = { nights: [paths.map((path) => resolve(path))], bundles: [], skipped: [] }
  const { nights } = await nightsToImport(library, given, night, choices, options)
  const patient = options.patient ?? nights[0].choices.patient
  const { study, isNew } = await asJob((job) =>
    importNight(library, paths, { ...choices, patient }, job),
  )
  const notices = skipped.map(({ path, why }) => `${path} was left out: ${why}`)
  printStudy(library, study, options, isNew ? 'Imported' : 'Already had', notices)
}

function studyRow(study: StudySummary): string[] {
  return [
    study.id,
    study.patient + (study.synthetic ? ' (synthetic)' : ''),
    study.start ? formatStart(study.start) : '',
    formatDuration(study.duration),
    study.ahi?.perHour.toFixed(1) ?? '',
    study.sync?.status ?? 'no PSG',
    `${study.labelled} of ${study.episodes}`,
  ]
}

export function addStudyCommands(program: Command): void {
  const importing = libraryCommand(
    program,
    'import <files...>',
    'add one night from its files or its folder, or a folder of nights, or bundles',
  ).option('--patient <id>', 'a pseudonym, the same for all of a patient’s nights', someText)
  withNightOptions(withQueueOptions(withPatientOptions(importing))).action(
    (given: string[], options: ImportOptions) =>
      inLibrary(options, (library) => importAny(library, given, options), 'create'),
  )

  withPsgOptions(
    libraryCommand(
      program,
      'attach <study> [files...]',
      'add or replace a night’s PSG or scoring, and sync again',
    ),
  ).action((id: string, paths: string[], options: LibraryOptions & ChoiceOptions) =>
    inLibrary(options, async (library) => {
      await asJob((job) => attachFiles(library, id, paths, choicesOf(options), job))
      printStudy(library, id, options, 'Updated')
    }),
  )

  libraryCommand(program, 'studies', 'list the nights').action(async (options: LibraryOptions) => {
    const studies = libraryExists(options.library) ? await inLibrary(options, listStudies) : []
    const documents = studies.map((study) => ({
      ...study,
      ...startFields(study.start),
      duration: seconds(study.duration),
      ahi: study.ahi && roundTo(study.ahi.perHour, 1),
      ahiOf: study.ahi?.of ?? null,
    }))
    const header = ['Study', 'Patient', 'Start', 'Length', 'AHI', 'Sync', 'Labelled']
    print(options, { studies: documents }, () =>
      studies.length === 0
        ? [`There are no nights in ${options.library}.`]
        : alignColumns([header, ...studies.map(studyRow)]),
    )
  })

  libraryCommand(program, 'export <study>', 'write every episode with its label, or its proposal')
    .addOption(
      new Option('--format <format>', 'the kind of file')
        .choices(Object.keys(EXPORT_FORMATS))
        .default('csv'),
    )
    .requiredOption('--out <file>', 'the file to write')
    .addOption(axisOption('what the times count from'))
    .option('--rater <name>', 'only this rater’s labels', someText)
    .action((id: string, options: LibraryOptions & ExportOptions & { out: string }) =>
      inLibrary(options, (library) => {
        const result = exportLabels(library, id, options.out, options)
        print(options, { file: options.out, ...result }, () => [
          `Wrote ${counted(result.episodes, 'episode')} to ${options.out}: ${result.labelled} labelled, the rest as proposals.`,
        ])
      }),
    )

  libraryCommand(
    program,
    'import-labels <study> <file>',
    'read labels from an export or a label track',
  )
    .option('--rater <name>', 'whose labels they are, where the file does not say', someText)
    .addOption(axisOption('what a label track’s times count from'))
    .action((id: string, path: string, options: LibraryOptions & LabelImportOptions) =>
      inLibrary(options, async (library) => {
        const result = await importLabels(library, id, path, options)
        print(options, result, () => [describeLabelImport(result)])
      }),
    )
}
