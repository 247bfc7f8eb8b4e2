import type { Command } from 'commander'
import { formatBytes } from '../../core/storage/bytes'
import {
  BEYOND_THE_LIBRARY,
  earlierPseudonymsLines,
  holderLines,
  type Holders,
  type PatientTraces,
} from '../../core/storage/erasure'
import { PART_NAMES, STORAGE_PARTS, nightBytes, type Usage } from '../../core/storage/usage'
import { counted } from '../../core/words'
import { compactDatabase } from '../../library/storage/compact'
import { erasePatient, tracePatient } from '../../library/storage/erase-patient'
import { clearCaches, readUsage } from '../../library/storage/usage'
import { startFields } from '../documents'
import { inLibrary, libraryCommand, someText, type LibraryOptions } from '../options'
import { alignColumns, asJob, print, warn } from '../terminal'

interface EraseOptions extends LibraryOptions {
  yes?: boolean
  withSets?: boolean
  withBackups?: boolean
}

const UNFINISHED =
  'The erasing of a patient was cut off, and the database may keep traces. Run `stertor compact`.'

function usageSummary({ folder, totalBytes, freeBytes, bytes, nights }: Usage): string[] {
  const rows = nights.map((night) => [
    night.id,
    night.patient,
    ...[night.soundBytes, night.psgBytes, night.cacheBytes, nightBytes(night)].map(formatBytes),
  ])
  const header = ['Study', 'Patient', PART_NAMES.sound, PART_NAMES.psg, PART_NAMES.caches, 'All']
  return [
    ...(rows.length > 0 ? [...alignColumns([header, ...rows]), ''] : []),
    ...alignColumns(STORAGE_PARTS.map((part) => [PART_NAMES[part], formatBytes(bytes[part])])),
    '',
    `${folder} takes ${formatBytes(totalBytes)}, and its drive has ${formatBytes(freeBytes)} free.`,
  ]
}

function listed(heading: string, holders: Holders): string[] {
  const lines = holderLines(holders)
  return lines.length > 0 ? [heading, ...lines.map((line) => `  ${line}`)] : []
}

function nightsOf({ patient, studies, labelled }: PatientTraces): string {
  return `${counted(studies.length, 'night')} of ${patient}, with ${counted(labelled, 'labelled episode')}`
}

function erase(patient: string, options: EraseOptions): Promise<void> {
  const { yes, withSets = false, withBackups = false } = options
  return inLibrary(options, async (library) => {
    if (!yes) {
      const traces = await asJob((job) => tracePatient(library, patient, job))
      return print(options, { erased: false, ...traces }, () => [
        `Erasing would remove ${nightsOf(traces)}.`,
        ...listed(
          'These draw on the patient too, and go only with --with-sets or --with-backups:',
          traces.holders,
        ),
        ...earlierPseudonymsLines(traces),
        'Nothing was changed. Add --yes to erase, which cannot be undone.',
      ])
    }
    const erased = await asJob((job) =>
      erasePatient(library, patient, { withSets, withBackups }, job),
    )
    const left = listed('These still draw on the patient:', erased.holders)
    print(options, { erased: true, ...erased }, () => [
      `Erased ${nightsOf(erased)}.`,
      ...listed('Also removed:', erased.removed),
      ...(left.length > 0 ? left : ['No set, model or backup in the library draws on them.']),
      ...earlierPseudonymsLines(erased),
      BEYOND_THE_LIBRARY,
    ])
  })
}

export function addStorageCommands(program: Command): void {
  libraryCommand(program, 'storage', 'show what the library and each night take on disk').action(
    (options: LibraryOptions) =>
      inLibrary(options, async (library) => {
        const usage = await asJob((job) => readUsage(library, job))
        const nights = usage.nights.map((night) => ({ ...night, ...startFields(night.start) }))
        if (usage.isErasureUnfinished) warn([UNFINISHED])
        print(options, { ...usage, nights }, () => usageSummary(usage))
      }),
  )

  libraryCommand(
    program,
    'clear-caches [studies...]',
    'delete what can be made again, of some nights or of the whole library',
  ).action((ids: string[], options: LibraryOptions) =>
    inLibrary(options, async (library) => {
      const freedBytes = await asJob((job) => clearCaches(library, ids, job))
      print(options, { freedBytes }, () => [`Freed ${formatBytes(freedBytes)}.`])
    }),
  )

  libraryCommand(
    program,
    'compact',
    'write the database anew, without the space and the traces of what was removed',
  ).action((options: LibraryOptions) =>
    inLibrary(options, async (library) => {
      const freedBytes = await asJob((job) => Promise.resolve(compactDatabase(library, job)))
      print(options, { freedBytes }, () => [`Freed ${formatBytes(freedBytes)}.`])
    }),
  )

  libraryCommand(program, 'erase', 'erase a patient, and name what still draws on them')
    .argument('<patient>', 'the pseudonym', someText)
    .option('--yes', 'do it; without this, only say what would go')
    .option('--with-sets', 'also remove the sets and the models that draw on them')
    .option('--with-backups', 'also delete the backups that hold them')
    .action(erase)
}
