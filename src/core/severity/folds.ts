import type { Random } from '../dsp/random'
import { shuffled } from '../learn/rows'

export interface Labelled {
  patient: string
  /** An index in `SEVERITIES`. */
  label: number
}

/** Indices of nights. No patient is on both sides. */
export interface Fold {
  training: number[]
  tested: number[]
}

/** Deals patients out class by class, so that each fold has its share of each. */
export function foldsByPatient(nights: readonly Labelled[], count: number, random: Random): Fold[] {
  const labels = [...new Map(nights.map(({ patient, label }) => [patient, label]))]
  const dealt = shuffled(labels, random).sort((a, b) => a[1] - b[1])
  const foldOf = new Map(dealt.map(([patient], i) => [patient, i % count]))
  const indices = [...nights.keys()]
  return Array.from({ length: Math.min(count, dealt.length) }, (_, fold) => ({
    training: indices.filter((i) => foldOf.get(nights[i].patient) !== fold),
    tested: indices.filter((i) => foldOf.get(nights[i].patient) === fold),
  }))
}

export function pick<T>(items: readonly T[], indices: readonly number[]): T[] {
  return indices.map((i) => items[i])
}
