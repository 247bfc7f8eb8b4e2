// Labels, agreement and bundles.
import type { Command } from 'commander'
import {
  agreementOf,
  formatKappa,
  isDisputed,
  ratedEpisodes,
  type Agreement,
} from '../../core/agreement/agreement'
import { Ledger } from '../../core/labels/ledger'
import { allClasses } from '../../core/model/classes'
import { describeMerge, type BundleMerged } from '../../core/model/export'
import { counted } from '../../core/words'
import { exportBundle } from '../../library/bundles/export-bundle'
import { mergeBundle } from '../../library/bundles/merge-bundle'
import type { Library } from '../../library/store/library'
import { readSettings } from '../../library/store/settings'
import { exportAudit } from '../../library/studies/export-audit'
import { listStudies, openStudy } from '../../library/studies/studies'
import { span } from '../documents'
import { inLibrary, libraryCommand, someText, type LibraryOptions } from '../options'
import { alignColumns, asJob, print, warn } from '../terminal'

function ledgerOf(library: Library, id: string): Ledger {
  const { episodes, edits } = openStudy(library, id)
  return new Ledger(episodes, edits)
}

function listLabels(
  library: Library,
  id: string,
  options: LibraryOptions & { rater?: string },
): void {
  const ledger = ledgerOf(library, id)
  const labels = ledger.episodes
    .flatMap((episode) =>
      ledger
        .labelsOn(episode.id)
        .filter((label) => label.class !== null || label.unsure || label.note !== '')
        .map(({ episodeId, atMs, ...label }) => ({
          episode: episodeId,
          ...span(episode),
          ...label,
          at: new Date(atMs).toISOString(),
        })),
    )
    .filter(({ rater }) => options.rater === undefined || rater === options.rater)
  const rows = labels.map((label) => {
    const marks = (['adjudication', 'unsure', 'blind', 'bulk'] as const).filter(
      (mark) => label[mark],
    )
    return [
      label.start.toFixed(2),
      label.end.toFixed(2),
      label.class ?? '–',
      label.rater,
      marks.join(' '),
      label.note.replace(/\s+/g, ' '),
    ]
  })
  print(options, { labels }, () =>
    rows.length === 0
      ? [options.rater === undefined ? 'No labels yet.' : `No labels by "${options.rater}".`]
      : alignColumns([['Start', 'End', 'Class', 'Rater', '', 'Note'], ...rows]),
  )
}

function agreementSummary({ classes, fleiss, pairs }: Agreement): string[] {
  const columns = [
    ...(pairs.length > 1 ? [{ name: 'Fleiss, all raters', ...fleiss }] : []),
    ...pairs.map((pair) => ({ name: `Cohen, ${pair.raters.join(' and ')}`, ...pair })),
  ]
  return alignColumns([
    ['Kappa (95% interval)', ...columns.map(({ name }) => name)],
    ['Episodes', ...columns.map(({ overall }) => String(overall.count))],
    ['Overall', ...columns.map(({ overall }) => formatKappa(overall))],
    ...classes.map((id, k) => [id, ...columns.map(({ byClass }) => formatKappa(byClass[k]))]),
  ])
}

function showAgreement(
  library: Library,
  ids: string[],
  options: LibraryOptions & { blind?: boolean },
): void {
  const studies = ids.length > 0 ? [...new Set(ids)] : listStudies(library).map(({ id }) => id)
  const rated = studies.flatMap((id) => {
    const ledger = ledgerOf(library, id)
    return ratedEpisodes(ledger, options.blind ?? false).map((episode) => ({
      ...episode,
      isSettled: ledger.adjudication(episode.episodeId) !== undefined,
    }))
  })
  const agreement = agreementOf(
    rated,
    allClasses(readSettings(library).labClasses).map(({ id }) => id),
  )
  const disputed = rated.filter(({ opinions }) => isDisputed(opinions))
  const adjudicated = disputed.filter(({ isSettled }) => isSettled).length
  const document = {
    episodes: rated.length,
    disagreements: disputed.length,
    adjudicated,
    raters: agreement?.raters ?? [],
    classes: agreement?.classes ?? [],
    fleiss: agreement?.fleiss ?? null,
    pairs: (agreement?.pairs ?? []).map(({ cells, ...pair }) => ({
      ...pair,
      table: cells.map((row) => row.map((cell) => cell.length)),
    })),
  }
  print(options, document, () =>
    agreement
      ? [
          ...agreementSummary(agreement),
          `${counted(disputed.length, 'disagreement')}, ${adjudicated} adjudicated.`,
        ]
      : [`No episode has been labelled${options.blind ? ' blind' : ''} by two raters.`],
  )
}

async function mergeBundles(
  library: Library,
  paths: string[],
  options: LibraryOptions,
): Promise<void> {
  const merged: BundleMerged[] = []
  try {
    for (const path of paths) merged.push(await asJob((job) => mergeBundle(library, path, job)))
  } catch (error) {
    warn(paths.slice(0, merged.length).map((path) => `${path} was merged before the failure.`))
    throw error
  } finally {
    warn(merged.flatMap(({ warnings }) => warnings))
  }
  print(options, { merged }, () =>
    merged.map((result) => `Study ${result.study}: ${describeMerge(result)}`),
  )
}

export function addRaterCommands(program: Command): void {
  libraryCommand(program, 'labels <study>', 'list each rater’s labels')
    .option('--rater <name>', 'only this rater’s', someText)
    .action((id: string, options: LibraryOptions) =>
      inLibrary(options, (library) => listLabels(library, id, options)),
    )

  libraryCommand(program, 'agreement [studies...]', 'kappa between raters, over some nights or all')
    .option('--blind', 'count only labels that were made blind')
    .action((ids: string[], options: LibraryOptions) =>
      inLibrary(options, (library) => showAgreement(library, ids, options)),
    )

  libraryCommand(program, 'audit <study>', 'write every edit of a night as CSV')
    .requiredOption('--out <file>', 'the file to write')
    .action((id: string, options: LibraryOptions & { out: string }) =>
      inLibrary(options, (library) => {
        const { rows } = exportAudit(library, id, options.out)
        print(options, { file: options.out, rows }, () => [
          `Wrote ${counted(rows, 'change')} to ${options.out}.`,
        ])
      }),
    )

  libraryCommand(program, 'bundle <study>', 'pack a night and its labels for another workstation')
    .requiredOption('--out <file>', 'the file to write')
    .option('--no-sound', 'only the labels, for a library that has the night')
    .action((id: string, options: LibraryOptions & { out: string; sound: boolean }) =>
      inLibrary(options, async (library) => {
        await asJob((job) => exportBundle(library, id, options.out, options.sound, job))
        print(options, { file: options.out }, () => [`Wrote ${options.out}.`])
      }),
    )

  libraryCommand(program, 'merge <bundles...>', 'add the work in bundles to the library').action(
    (paths: string[], options: LibraryOptions) =>
      inLibrary(options, (library) => mergeBundles(library, paths, options), 'create'),
  )
}
