import type { Random } from '../dsp/random'
import { indexOfMax, sum } from '../dsp/statistics'
import { groupBy, shuffled } from '../learn/rows'
import type { Example } from './example'

function compareText(a: string, b: string): number {
  return a < b ? -1 : Number(a > b)
}

/** By patient, night and time, so that nothing depends on the order in which examples are given. */
export function inOrder(examples: readonly Example[]): Example[] {
  return [...examples].sort(
    (a, b) =>
      compareText(a.patient, b.patient) ||
      compareText(a.night ?? '', b.night ?? '') ||
      (a.interval?.start ?? 0) - (b.interval?.start ?? 0) ||
      compareText(a.id, b.id),
  )
}

export function byPatient<T extends Pick<Example, 'patient'>>(examples: readonly T[]): T[][] {
  return [...groupBy(examples, ({ patient }) => patient).values()]
}

export function classesOf(examples: readonly Pick<Example, 'class'>[]): string[] {
  return [...new Set(examples.map((example) => example.class))].sort(compareText)
}

/**
 * At most `count` folds of whole patients. The largest patient goes first, each to the fold that
 * has least of their classes.
 */
export function patientFolds(
  examples: readonly Example[],
  count: number,
  random: Random,
): Example[][] {
  const classes = classesOf(examples)
  const tally = (some: readonly Example[]): number[] =>
    classes.map((name) => some.filter((example) => example.class === name).length)
  const totals = tally(examples)
  const folds = Array.from({ length: count }, () => ({
    patients: [] as Example[][],
    counts: tally([]),
  }))
  for (const own of shuffled(byPatient(examples), random).sort((a, b) => b.length - a.length)) {
    const counts = tally(own)
    const room = folds.map((fold) => {
      const crowding = sum(counts.map((n, k) => (n * fold.counts[k]) / totals[k] ** 2))
      return -crowding - sum(fold.counts) * 1e-12
    })
    const fold = folds[indexOfMax(room)]
    fold.patients.push(own)
    fold.counts = fold.counts.map((n, k) => n + counts[k])
  }
  return folds.map(({ patients }) => patients.flat()).filter((fold) => fold.length > 0)
}

/** Cuts each patient's examples of each class into `count` stretches of time, one for each fold. */
export function stretchFolds(examples: readonly Example[], count: number): Example[][] {
  const folds = Array.from({ length: count }, (): Example[] => [])
  const runs = groupBy(examples, (example) => JSON.stringify([example.patient, example.class]))
  for (const [turn, run] of [...runs.values()].entries()) {
    for (const [i, example] of run.entries()) {
      // Short runs take turns, or they would all fall into the first folds.
      const first = run.length < count ? turn : 0
      folds[(first + Math.floor((i * count) / run.length)) % count].push(example)
    }
  }
  return folds.filter((fold) => fold.length > 0)
}

export function allBut(examples: readonly Example[], left: readonly Example[]): Example[] {
  const out = new Set(left)
  return examples.filter((example) => !out.has(example))
}
