import type { Command } from 'commander'
import { countsOf } from '../../../core/sets/counts'
import { describeQuery } from '../../../core/sets/data-sheet'
import type { Counts } from '../../../core/sets/query'
import { setTitle, type SetComparison, type SetSummary } from '../../../core/sets/set'
import type { SetProjection } from '../../../core/sets/trained'
import { counted } from '../../../core/words'
import { countSetAnew } from '../../../library/sets/count-set'
import { exploreSet } from '../../../library/sets/explore-set'
import { exportSet } from '../../../library/sets/export-set'
import { freezeSet } from '../../../library/sets/freeze-set'
import { importSet } from '../../../library/sets/import-set'
import { compareSets, findSet, listSets, readSet, removeSet } from '../../../library/sets/sets'
import { inLibrary, libraryCommand, numberIn, someText, type LibraryOptions } from '../../options'
import { alignColumns, asJob, print } from '../../terminal'
import {
  queryOf,
  withMethodOptions,
  withQueryOptions,
  type MethodOptions,
  type QueryOptions,
} from './options'

/** A set of clips may have hundreds of sources. */
const MAX_ROWS_SHOWN = 40

const SYNTHETIC_SET = 'It has synthetic nights: no patient made their sounds.'

function countsTable(
  { patients, classes, cells, byPatient, byClass, total }: Counts,
  head = 'Patient',
): string[] {
  const rows =
    patients.length > MAX_ROWS_SHOWN
      ? []
      : patients.map((name, i) => [name, ...cells[i], byPatient[i]])
  const table = [[head, ...classes, 'All'], ...rows, [`All ${patients.length}`, ...byClass, total]]
  return total === 0
    ? ['No episode fits this choice.']
    : alignColumns(table.map((row) => row.map(String)))
}

function setSummary(set: SetSummary): string[] {
  return [
    `Set ${set.id}: ${setTitle(set)}`,
    `Hash ${set.hash}`,
    set.query ? describeQuery(set.query).join(' ') : 'Imported from clips.',
    ...countsTable(set.counts),
    ...(set.synthetic ? [SYNTHETIC_SET] : []),
  ]
}

function comparisonSummary({ before, after, unchanged, ...changes }: SetComparison): string[] {
  const kinds = ['added', 'removed', 'relabelled', 'reshaped'] as const
  const counts = kinds.map((kind) => `${changes[kind].length} ${kind}`)
  return [
    `From ${setTitle(before)} to ${setTitle(after)}: ${counts.join(', ')}, ${unchanged} unchanged.`,
    ...(before.hash === after.hash ? ['They have the same hash.'] : []),
  ]
}

function projectionSummary({ points, explained }: SetProjection): string[] {
  const clusters = points
    .toSorted((a, b) => a.cluster - b.cluster)
    .map((point) => ({ patient: String(point.cluster), class: point.class }))
  return [
    `Variance by component: ${explained.map((share) => `${Math.round(100 * share)}%`).join(', ')}`,
    ...countsTable(countsOf(clusters), 'Cluster'),
  ]
}

export function addSetCommands(program: Command): void {
  libraryCommand(program, 'sets', 'list the training sets').action((options: LibraryOptions) =>
    inLibrary(options, (library) => {
      const sets = listSets(library)
      const rows = sets.map(({ id, name, version, counts, hash }) =>
        [id, `${name}@${version}`, counts.total, counts.patients.length, hash.slice(0, 12)].map(
          String,
        ),
      )
      print(options, { sets }, () =>
        rows.length === 0
          ? ['No sets yet.']
          : alignColumns([['Set', 'Name', 'Episodes', 'Patients', 'Hash'], ...rows]),
      )
    }),
  )

  const group = program
    .command('set')
    .description('choose, freeze and export a training set, given by its id, NAME or NAME@VERSION')

  withQueryOptions(libraryCommand(group, 'count', 'count what a choice would freeze')).action(
    (options: QueryOptions) =>
      inLibrary(options, async (library) => {
        const count = await asJob((job) => countSetAnew(library, queryOf(library, options), job))
        const { found, kept } = count
        print(options, count, () => [
          ...countsTable(kept),
          ...(kept.total < found.total ? [`Balancing keeps ${kept.total} of ${found.total}.`] : []),
        ])
      }),
  )

  withQueryOptions(
    libraryCommand(group, 'freeze <name>', 'freeze a choice, as the next version of its name'),
  ).action((name: string, options: QueryOptions) =>
    inLibrary(options, async (library) => {
      const set = await asJob((job) => freezeSet(library, name, queryOf(library, options), job))
      print(options, set, () => setSummary(set))
    }),
  )

  libraryCommand(group, 'import <clips>', 'make a set of a folder of clips, or of its labels.csv')
    .requiredOption('--name <name>', 'the set’s name', someText)
    .action((path: string, options: LibraryOptions & { name: string }) =>
      inLibrary(
        options,
        async (library) => {
          const set = await asJob((job) => importSet(library, options.name, path, job))
          print(options, set, () => setSummary(set))
        },
        'create',
      ),
    )

  libraryCommand(
    group,
    'show <set>',
    'a set’s counts; with --json, each member and its labels',
  ).action((text: string, options: LibraryOptions) =>
    inLibrary(options, (library) => {
      const set = readSet(library, findSet(library, text).id)
      const gone = set.removedStudies.length
      print(options, set, () => [
        ...setSummary(set),
        ...(gone > 0
          ? [`It keeps the episodes of ${counted(gone, 'night')} that the library no longer has.`]
          : []),
      ])
    }),
  )

  libraryCommand(group, 'compare <before> <after>', 'say what changed between two sets').action(
    (before: string, after: string, options: LibraryOptions) =>
      inLibrary(options, (library) => {
        const comparison = compareSets(
          library,
          findSet(library, before).id,
          findSet(library, after).id,
        )
        print(options, comparison, () => comparisonSummary(comparison))
      }),
  )

  withMethodOptions(libraryCommand(group, 'explore <set>', 'principal components and clusters'))
    .option('--clusters <n>', 'how many clusters to find', numberIn(1, 50, 'whole number'))
    .action((text: string, options: MethodOptions & { clusters?: number }) =>
      inLibrary(options, async (library) => {
        const { id } = findSet(library, text)
        const { method, seed, clusters: clusterCount } = options
        const projection = await asJob((job) =>
          exploreSet(library, id, { method, seed, clusterCount }, job),
        )
        print(options, projection, () => projectionSummary(projection))
      }),
    )

  libraryCommand(group, 'export <set>', 'write a set for other tools, with no name, date or path')
    .requiredOption('--out <dir>', 'a new or an empty folder', someText)
    .option('--no-other', 'leave out the class "other", which may hold speech')
    .action((text: string, options: LibraryOptions & { out: string; other: boolean }) =>
      inLibrary(options, async (library) => {
        const { id } = findSet(library, text)
        const exported = await asJob((job) =>
          exportSet(library, id, options.out, { withoutOther: !options.other }, job),
        )
        print(options, { folder: options.out, ...exported }, () => [
          `Wrote ${counted(exported.clips, 'clip')} of ${counted(exported.patients, 'patient')} to ${options.out}.`,
        ])
      }),
    )

  libraryCommand(group, 'remove <set>', 'remove one version of a set, with its sound')
    .option('--force', 'also where models were trained on it')
    .action((text: string, options: LibraryOptions & { force?: boolean }) =>
      inLibrary(options, (library) => {
        const set = findSet(library, text)
        removeSet(library, set.id, options.force)
        print(options, { removed: set.id }, () => [`Removed ${setTitle(set)}.`])
      }),
    )
}
