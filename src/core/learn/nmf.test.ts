import { expect, test } from 'vitest'
import { largestDifference } from '../../../test/fixtures/scipy/references'
import { REFERENCES } from '../../../test/fixtures/severity/references'
import { activationsOf, factorise } from './nmf'

const sparse = (matrix) =>
  matrix.map((row) => ({
    columns: [...row.keys()].filter((column) => row[column] > 0),
    values: row.filter((value) => value > 0),
  }))
const typed = (matrix) => matrix.map((row) => Float64Array.from(row))
const flat = (matrix) => matrix.flatMap((row) => [...row])

test.each(REFERENCES.nmf)('$iterations iterations end where scikit-learn’s do', (reference) => {
  const { matrix, start, end, iterations } = reference
  const factors = { activations: typed(start.activations), basis: typed(start.basis) }
  factorise(sparse(matrix), factors, iterations)
  expect(largestDifference(flat(factors.activations), flat(end.activations))).toBeLessThan(1e-9)
  expect(largestDifference(flat(factors.basis), flat(end.basis))).toBeLessThan(1e-9)
})

test('new rows get SciPy’s non-negative least squares', () => {
  for (const { fresh, end, freshActivations } of REFERENCES.nmf) {
    const activations = activationsOf(sparse(fresh), typed(end.basis), 500)
    expect(largestDifference(flat(activations), flat(freshActivations))).toBeLessThan(1e-8)
  }
})
