import { expect, test } from 'vitest'
import { largestDifference } from '../../../test/fixtures/scipy/references'
import { REFERENCES } from '../../../test/fixtures/severity/references'
import { classifyBySvm, fitHyperplane, fitLinearSvm } from './svm'

// Its solver keeps dot products in 32 bits, which sets how close the two can come.
test.each(REFERENCES.svm)('at a cost of $cost it agrees with scikit-learn', (reference) => {
  const { rows, labels, cost, weights, biases, fresh, classes } = reference
  const svm = fitLinearSvm(rows, labels, { cost, tolerance: 1e-9 })
  expect(
    largestDifference(
      svm.flatMap((plane) => plane.weights),
      weights.flat(),
    ),
  ).toBeLessThan(1e-3)
  expect(
    largestDifference(
      svm.map(({ bias }) => bias),
      biases,
    ),
  ).toBeLessThan(1e-3)
  expect(fresh.map((row) => classifyBySvm(svm, row))).toEqual(classes)
})

test('the plane lies midway between the nearest rows', () => {
  expect(fitHyperplane([[3], [9]], [[1], [0]], { cost: 100 })).toEqual({ weights: [1], bias: -2 })
})

test('rows that are all the same give no direction', () => {
  expect(fitHyperplane([[1], [1]], [[1]], { cost: 1 }).weights).toEqual([0])
})

test('a class that was not trained on is never given', () => {
  const svm = fitLinearSvm([[0], [4]], [1, 3], { cost: 1 })
  expect([-9, 1, 3].map((value) => classifyBySvm(svm, [value]))).toEqual([1, 1, 3])
})
