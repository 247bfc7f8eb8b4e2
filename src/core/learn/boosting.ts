import { z } from 'zod'
import type { Random } from '../dsp/random'
import type { Row } from './rows'
import { softmaxInto, type Lesson } from './softmax'
import { addTree, binColumns, growTree, treeSchema, treeValue } from './tree'
import type { Slopes, TreeShape } from './tree'

/** For each class, the trees whose values add up to its score. */
export const forestSchema = z.array(z.array(treeSchema))

export type Forest = z.infer<typeof forestSchema>

export interface BoostingOptions extends TreeShape {
  rounds: number
  /** The share of the features that each level of a tree may split on. */
  featureShare: number
}

/** A row whose weighted slope is this steep is always drawn. */
const STEEP = 0.1
const MAX_DRAWN_ROWS = 3000

/**
 * Draws rows by their slope, and weighs them up to make good for it. A row that is already right
 * is seldom drawn, so a rare class costs little.
 */
function drawSlopes(
  { labels, weights, classCount }: Lesson,
  shares: Float64Array,
  own: number,
  into: Slopes,
  random: Random,
): Slopes {
  const slopeAt = (row: number): number =>
    weights[row] * (shares[row * classCount + own] - (labels[row] === own ? 1 : 0))
  let total = 0
  for (let row = 0; row < labels.length; row++) total += Math.abs(slopeAt(row))
  const steep = Math.max(STEEP, total / MAX_DRAWN_ROWS)
  let count = 0
  // Systematic sampling: one random start does for all the rows.
  for (let row = 0, credit = random.next(); row < labels.length; row++) {
    const slope = slopeAt(row)
    const chance = Math.min(1, Math.abs(slope) / steep)
    credit += chance
    if (credit < 1) continue
    credit--
    const share = shares[row * classCount + own]
    into.rows[count] = row
    into.gradients[count] = slope / chance
    into.curvatures[count++] = (weights[row] * share * (1 - share)) / chance + 1e-12
  }
  return { ...into, rows: into.rows.subarray(0, count) }
}

/** Gradient boosting on the softmax loss. It learns what to add to each row's `startScores`. */
export async function boost(
  lesson: Lesson,
  startScores: (row: number) => Row,
  options: BoostingOptions,
  random: Random,
  onProgress: (share: number) => Promise<void>,
): Promise<Forest> {
  const { rows, classCount } = lesson
  const columns = binColumns(rows)
  const scores = new Float64Array(rows.length * classCount)
  for (const row of rows.keys()) scores.set(startScores(row), row * classCount)
  const shares = new Float64Array(scores.length)
  const buffers = {
    rows: new Int32Array(rows.length),
    gradients: new Float64Array(rows.length),
    curvatures: new Float64Array(rows.length),
  }
  const features = [...columns.keys()]
  const candidates = (): number[] => features.filter(() => random.chance(options.featureShare))
  const forest: Forest = Array.from({ length: classCount }, () => [])
  for (let round = 0; round < options.rounds; round++) {
    await onProgress(round / options.rounds)
    for (let i = 0; i < scores.length; i += classCount) softmaxInto(shares, scores, i, classCount)
    for (const [own, trees] of forest.entries()) {
      const slopes = drawSlopes(lesson, shares, own, buffers, random)
      const tree = growTree(columns, slopes, candidates, options)
      addTree(scores, own, classCount, tree, columns)
      trees.push(tree)
    }
  }
  return forest
}

export function forestScores(forest: Forest, row: Row): number[] {
  return forest.map((trees) => trees.reduce((total, tree) => total + treeValue(tree, row), 0))
}
