import { sum } from '../dsp/statistics'
import { SOUND_CLASS_IDS } from '../model/classes'
import type { Counts } from './query'

export interface Counted {
  patient: string
  class: string
  /** One, unless it is given. */
  count?: number
}

/** The built-in classes by their keys, then the others by their spelling, whatever the locale. */
export function inClassOrder(a: string, b: string): number {
  const rank = (id: string): number =>
    (SOUND_CLASS_IDS as string[]).indexOf(id) + 1 || SOUND_CLASS_IDS.length + 1
  return rank(a) - rank(b) || (a < b ? -1 : +(a > b))
}

export function withCells(
  { patients, classes }: Pick<Counts, 'patients' | 'classes'>,
  cells: number[][],
): Counts {
  const byPatient = cells.map(sum)
  const byClass = classes.map((_, k) => sum(cells.map((row) => row[k])))
  return { patients, classes, cells, byPatient, byClass, total: sum(byClass) }
}

/** Patients keep the order in which they come. */
export function countsOf(entries: Iterable<Counted>): Counts {
  const rows = new Map<string, Map<string, number>>()
  const names = new Set<string>()
  for (const { patient, class: name, count = 1 } of entries) {
    if (count === 0) continue
    const row = rows.get(patient) ?? new Map<string, number>()
    rows.set(patient, row.set(name, (row.get(name) ?? 0) + count))
    names.add(name)
  }
  const classes = [...names].sort(inClassOrder)
  const cells = [...rows.values()].map((row) => classes.map((name) => row.get(name) ?? 0))
  return withCells({ patients: [...rows.keys()], classes }, cells)
}
