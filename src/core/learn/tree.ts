import { z } from 'zod'
import { roundTo } from '../dsp/statistics'
import type { Row } from './rows'

/** A full binary tree, level by level: node n has the children 2n + 1 and 2n + 2. */
export const treeSchema = z
  .object({
    /** −1 where a node does not split, and sends every row to the left. */
    features: z.array(z.int().min(-1)),
    /** A value above it goes to the right. */
    thresholds: z.array(z.number()),
    leaves: z.array(z.number()),
  })
  .refine(
    ({ features, thresholds, leaves }) =>
      thresholds.length === features.length && leaves.length === features.length + 1,
  )

export type Tree = z.infer<typeof treeSchema>

export function treeValue({ features, thresholds, leaves }: Tree, row: Row): number {
  let node = 0
  while (node < features.length) {
    const feature = features[node]
    node = 2 * node + (feature >= 0 && row[feature] > thresholds[node] ? 2 : 1)
  }
  return leaves[node - features.length]
}

const BIN_COUNT = 32
const MAX_ROWS_FOR_EDGES = 2000

/** One feature, cut at its quantiles. */
export interface Column {
  edges: number[]
  /** For each row, the number of edges that lie under its value. */
  bins: Uint8Array
}

export function binColumns(rows: readonly Row[]): Column[] {
  const stride = Math.ceil(rows.length / MAX_ROWS_FOR_EDGES)
  const some = rows.filter((_, i) => i % stride === 0)
  return rows[0].map((_, feature) => {
    const sorted = Float64Array.from(some.map((row) => row[feature])).sort()
    const cuts = Array.from({ length: BIN_COUNT - 1 }, (_, i) => {
      const below = Math.floor(((i + 1) * sorted.length) / BIN_COUNT)
      return roundTo((sorted[below] + sorted[Math.min(below + 1, sorted.length - 1)]) / 2, 4)
    })
    const edges = [...new Set(cuts)]
    const bins = new Uint8Array(rows.length)
    for (let r = 0; r < rows.length; r++) {
      const value = rows[r][feature]
      let bin = 0
      while (bin < edges.length && edges[bin] < value) bin++
      bins[r] = bin
    }
    return { edges, bins }
  })
}

/** The rows that one tree learns from, with the slope and curvature of the loss at each. */
export interface Slopes {
  rows: Int32Array
  gradients: Float64Array
  curvatures: Float64Array
}

export interface TreeShape {
  depth: number
  /** Every leaf's value is multiplied by it. */
  learningRate: number
  /** Added to a leaf's curvature, which pulls a leaf of few rows towards 0. */
  ridge: number
}

/** Of Newton's step, which is far too long where the curvature is near 0. */
const MAX_STEP = 4

/** Adds up each node's slopes and curvatures, bin by bin. */
function fillHistogram(sums: Float64Array, { bins }: Column, slopes: Slopes, at: Uint8Array): void {
  const { rows, gradients, curvatures } = slopes
  sums.fill(0)
  for (let i = 0; i < rows.length; i++) {
    const cell = 2 * (at[i] * BIN_COUNT + bins[rows[i]])
    sums[cell] += gradients[i]
    sums[cell + 1] += curvatures[i]
  }
}

function totalsOf(slopes: Slopes, at: Uint8Array, width: number): Float64Array {
  const totals = new Float64Array(2 * width)
  for (let i = 0; i < at.length; i++) {
    totals[2 * at[i]] += slopes.gradients[i]
    totals[2 * at[i] + 1] += slopes.curvatures[i]
  }
  return totals
}

interface Split {
  feature: number
  bin: number
  gain: number
}

function improveSplit(
  best: Split,
  feature: number,
  sums: Float64Array,
  node: number,
  totals: Float64Array,
  ridge: number,
): void {
  const gradient = totals[2 * node]
  const curvature = totals[2 * node + 1]
  const unsplit = (gradient * gradient) / (curvature + ridge)
  let leftGradient = 0
  let leftCurvature = 0
  for (let bin = 0, cell = 2 * node * BIN_COUNT; bin < BIN_COUNT - 1; bin++, cell += 2) {
    if (sums[cell + 1] === 0) continue
    leftGradient += sums[cell]
    leftCurvature += sums[cell + 1]
    const rightGradient = gradient - leftGradient
    const gain =
      (leftGradient * leftGradient) / (leftCurvature + ridge) +
      (rightGradient * rightGradient) / (curvature - leftCurvature + ridge) -
      unsplit
    if (gain <= best.gain) continue
    best.gain = gain
    best.feature = feature
    best.bin = bin
  }
}

const LEAST_GAIN = 1e-3

/** Grows a tree level by level. `candidates` gives the features that a level may split on. */
export function growTree(
  columns: readonly Column[],
  slopes: Slopes,
  candidates: () => number[],
  { depth, learningRate, ridge }: TreeShape,
): Tree {
  const tree: Tree = { features: [], thresholds: [], leaves: [] }
  // Each row's node, counted within its level.
  const at = new Uint8Array(slopes.rows.length)
  for (let width = 1; width < 2 ** depth; width *= 2) {
    const totals = totalsOf(slopes, at, width)
    const splits = Array.from({ length: width }, () => ({ feature: -1, bin: 0, gain: LEAST_GAIN }))
    const sums = new Float64Array(2 * width * BIN_COUNT)
    for (const feature of candidates()) {
      fillHistogram(sums, columns[feature], slopes, at)
      for (let node = 0; node < width; node++) {
        improveSplit(splits[node], feature, sums, node, totals, ridge)
      }
    }
    for (const { feature, bin } of splits) {
      tree.features.push(feature)
      tree.thresholds.push(feature < 0 ? 0 : columns[feature].edges[bin])
    }
    for (let i = 0; i < at.length; i++) {
      const { feature, bin } = splits[at[i]]
      at[i] = 2 * at[i] + (feature >= 0 && columns[feature].bins[slopes.rows[i]] > bin ? 1 : 0)
    }
  }
  const totals = totalsOf(slopes, at, 2 ** depth)
  for (let leaf = 0; leaf < 2 ** depth; leaf++) {
    const step = -totals[2 * leaf] / (totals[2 * leaf + 1] + ridge)
    tree.leaves.push(roundTo(learningRate * Math.max(-MAX_STEP, Math.min(MAX_STEP, step)), 4))
  }
  return tree
}

/** Adds the tree's value for each binned row to every `stride`th score, from `first` on. */
export function addTree(
  scores: Float64Array,
  first: number,
  stride: number,
  { features, thresholds, leaves }: Tree,
  columns: readonly Column[],
): void {
  const bins = features.map((feature) => columns[Math.max(0, feature)].bins)
  const limits = features.map((feature, node) =>
    feature < 0 ? BIN_COUNT : columns[feature].edges.indexOf(thresholds[node]),
  )
  const splitCount = features.length
  for (let row = 0, place = first; place < scores.length; row++, place += stride) {
    let node = 0
    while (node < splitCount) node = 2 * node + 1 + ((limits[node] - bins[node][row]) >>> 31)
    scores[place] += leaves[node - splitCount]
  }
}
