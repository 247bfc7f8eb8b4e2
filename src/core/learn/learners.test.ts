import { describe, expect, test } from 'vitest'
import { LEARNING } from '../../../test/fixtures/learning/references'
import { largestDifference } from '../../../test/fixtures/scipy/references'
import { Random } from '../dsp/random'
import { indexOfMax, mean } from '../dsp/statistics'
import { boost, forestScores } from './boosting'
import { fitCalibration } from './calibration'
import { kMeans, refineClusters } from './k-means'
import { fitMixture, logDensity } from './mixture'
import { nelderMead } from './nelder-mead'
import { fitNetwork, networkScores } from './network'
import { fitPca, projected } from './pca'
import { fitScaler, scaled } from './scaler'
import { softmax } from './softmax'
import { addTree, binColumns, growTree, treeValue } from './tree'

const { rows } = LEARNING
const unwatched = async () => {}

describe('against scikit-learn', () => {
  test('standardising and PCA', () => {
    const scaler = fitScaler(rows)
    const standard = rows.map((row) => scaled(scaler, row))
    const pca = fitPca(standard, 3)
    expect(largestDifference(pca.explained, LEARNING.pca.explained)).toBeLessThan(1e-7)
    const places = standard.slice(0, 3).flatMap((row) => projected(pca, row))
    expect(largestDifference(places, LEARNING.pca.firstRows.flat())).toBeLessThan(1e-6)
  })

  test('k-means, from a given start and from its own', () => {
    const { assignments, inertia } = refineClusters(rows, rows.slice(0, 3))
    expect(assignments).toEqual(LEARNING.kMeans.assignments)
    expect(inertia).toBeCloseTo(LEARNING.kMeans.inertia, 4)
    // A few starts need not find the very best of scikit-learn's fifty.
    const own = kMeans(rows, 2, new Random(1))
    expect(own.inertia / LEARNING.kMeans.leastInertiaOfTwo).toBeLessThan(1.01)
  })

  test('a regularised mixture', () => {
    const halves = rows.map((_, i) => Number(i >= 20))
    const mixture = fitMixture(rows, halves, { ridge: 0.1, tolerance: 1e-12 })
    const weights = mixture.map(({ weight }) => weight)
    expect(largestDifference(weights, LEARNING.mixture.weights)).toBeLessThan(1e-5)
    const densities = rows.map((row) => logDensity(mixture, row))
    expect(largestDifference(densities, LEARNING.mixture.logDensities)).toBeLessThan(1e-4)
  })
})

test('identical rows make one cluster, and a mixture that is still finite', () => {
  const same = new Array(5).fill([1, 2])
  const { centres, assignments } = kMeans(same, 3, new Random(1))
  expect(centres).toEqual([[1, 2]])
  const mixture = fitMixture(same, assignments, { ridge: 1, tolerance: 1e-3 })
  expect(logDensity(mixture, [1, 2])).toBeCloseTo(-Math.log(2 * Math.PI), 6)
})

test('Nelder–Mead finds the floor of Rosenbrock’s valley', () => {
  const valley = ([x, y]) => (1 - x) ** 2 + 100 * (y - x * x) ** 2
  const { point } = nelderMead(valley, [-1.2, 1], {
    step: 0.1,
    tolerance: 1e-7,
    maxIterations: 500,
  })
  expect(largestDifference(point, [1, 1])).toBeLessThan(1e-5)
})

test('a tree splits where the slope turns, takes Newton’s step, and reads bins as it reads values', () => {
  const line = Array.from({ length: 20 }, (_, i) => [i % 3, i])
  const columns = binColumns(line)
  const slopes = {
    rows: Int32Array.from(line.keys()),
    gradients: Float64Array.from(line, ([, x]) => (x < 8 ? 1 : -1)),
    curvatures: new Float64Array(20).fill(1),
  }
  const tree = growTree(columns, slopes, () => [0, 1], { depth: 1, learningRate: 1, ridge: 2 })
  expect(tree).toEqual({ features: [1], thresholds: [7.5], leaves: [-0.8, 0.8571] })
  const scores = new Float64Array(20)
  addTree(scores, 0, 1, tree, columns)
  expect([...scores]).toEqual(line.map((row) => treeValue(tree, row)))
})

describe('three classes that no line can part', () => {
  const random = new Random(2)
  const points = Array.from({ length: 900 }, () => [random.normal(), random.normal()])
  const classOf = ([x, y]) => (Math.hypot(x, y) < 0.8 ? 0 : x * y > 0 ? 1 : 2)
  const taught = points.slice(0, 600)
  const lesson = {
    rows: taught,
    labels: taught.map(classOf),
    weights: taught.map(() => 1),
    classCount: 3,
  }
  const accuracy = (score) =>
    mean(points.slice(600).map((point) => Number(indexOfMax(score(point)) === classOf(point))))

  test('are learnt by boosting', async () => {
    const options = { rounds: 40, depth: 4, learningRate: 0.2, ridge: 1, featureShare: 1 }
    const forest = await boost(lesson, () => [0, 0, 0], options, random, unwatched)
    expect(accuracy((point) => forestScores(forest, point))).toBeGreaterThan(0.9)
  })

  test('are learnt by the network', async () => {
    const options = { hiddenCount: 24, epochs: 40, maxSteps: 1000, learningRate: 0.03 }
    const plain = { weightDecay: 0, inputDropout: 0, hiddenDropout: 0.1 }
    const network = await fitNetwork(lesson, { ...options, ...plain }, random, unwatched)
    expect(accuracy((point) => networkScores(network, point))).toBeGreaterThan(0.9)
  })
})

test('calibration undoes a known overconfidence and bias', () => {
  const random = new Random(3)
  const truths = Array.from({ length: 4000 }, () => [1.5 * random.normal(), 0])
  const { slope, offsets } = fitCalibration({
    rows: truths.map(([logit]) => [3 * (logit + 1), 0]),
    labels: truths.map((logits) => Number(!random.chance(softmax(logits)[0]))),
    weights: truths.map(() => 1),
    classCount: 2,
  })
  expect(Math.abs(slope - 1 / 3)).toBeLessThan(0.03)
  expect(Math.abs(offsets[1] - offsets[0] - 1)).toBeLessThan(0.12)
})
