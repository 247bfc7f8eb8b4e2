import { Option, type Command } from 'commander'
import { roundTo } from '../../core/dsp/statistics'
import {
  AXES,
  EXPORT_FORMATS,
  describeLabelImport,
  type ExportOptions,
} from '../../core/model/export'
import type { StudySummary } from '../../core/model/study'
import { formatDuration, formatStart } from '../../core/time/wall-clock'
import { counted } from '../../core/words'
import { filesOfOneNight } from '../../library/night/find-nights'
import { libraryExists, type Library } from '../../library/store/library'
import { withRememberedChoices } from '../../library/store/settings'
import { exportLabels } from '../../library/studies/export-labels'
import { importLabels, type LabelImportOptions } from '../../library/studies/import-labels'
import { importNight } from '../../library/studies/import-night'
import { listStudies, openStudy } from '../../library/studies/studies'
import { attachFiles } from '../../library/studies/update-psg'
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

type ImportOptions = LibraryOptions & ChoiceOptions & { patient?: string }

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
  withNightOptions(
    libraryCommand(program, 'import <files...>', 'add one night, from its files or its folder'),
  )
    .option('--patient <id>', 'a pseudonym, the same for all of a patient’s nights', someText)
    .action((given: string[], options: ImportOptions) =>
      inLibrary(
        options,
        async (library) => {
          const choices = withRememberedChoices(library, {
            ...choicesOf(options),
            patient: options.patient,
          })
          const { paths, skipped } = await asJob((job) => filesOfOneNight(given, choices, job))
          const { study, isNew } = await asJob((job) => importNight(library, paths, choices, job))
          const notices = skipped.map(({ path, why }) => `${path} was left out: ${why}`)
          printStudy(library, study, options, isNew ? 'Imported' : 'Already had', notices)
        },
        'create',
      ),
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
