import { DEFAULT_FOLD_COUNT } from '../models/evaluation'

export interface PatientSplit {
  /** From 1. */
  fold: number
  split: 'train' | 'validation' | 'test'
}

/**
 * Deals whole patients into folds of much the same size. The last fold is for testing and the one
 * before it for validation, but the first always trains.
 */
export function splitPatients(sizes: readonly number[]): PatientSplit[] {
  const totals = new Array<number>(Math.min(DEFAULT_FOLD_COUNT, sizes.length)).fill(0)
  const folds = new Array<number>(sizes.length)
  for (const patient of [...sizes.keys()].sort((a, b) => sizes[b] - sizes[a])) {
    const emptiest = totals.indexOf(Math.min(...totals))
    totals[emptiest] += sizes[patient]
    folds[patient] = emptiest + 1
  }
  return folds.map((fold) => {
    const heldOut = (['test', 'validation'] as const).at(totals.length - fold)
    return { fold, split: fold === 1 ? 'train' : (heldOut ?? 'train') }
  })
}
