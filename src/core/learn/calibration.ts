import { Matrix, solve } from 'ml-matrix'
import { z } from 'zod'
import { shortened, type Row } from './rows'
import { logSoftmax, softmax, type Lesson } from './softmax'

export const calibrationSchema = z.object({ slope: z.number(), offsets: z.array(z.number()) })

export type Calibration = z.infer<typeof calibrationSchema>

/** How firmly the slope is held to 1 and the offsets to 0, where there is little to go by. */
const SLOPE_RIDGE = 1
const OFFSET_RIDGE = 2

/** Where the scores tell nothing, they still keep their order. */
const LEAST_SLOPE = 0.01

/** A mixture can be absurdly sure. Beyond this, it is not taken at its word. */
const LEAST_LOG_PROBABILITY = -20

const MAX_ITERATIONS = 30

function tamed(scores: Row): number[] {
  return logSoftmax(scores).map((score) => Math.max(LEAST_LOG_PROBABILITY, score))
}

/** As logarithms of probabilities. */
export function calibrated({ slope, offsets }: Calibration, scores: Row): number[] {
  return logSoftmax(tamed(scores).map((score, k) => slope * score + offsets[k]))
}

/**
 * One slope, and an offset for each class, by Newton's method on the log loss. The rows are scores
 * from a classifier that was not trained on them. With no rows it changes nothing.
 */
export function fitCalibration({ rows, labels, weights, classCount }: Lesson): Calibration {
  const scores = rows.map(tamed)
  // The offsets, and then the slope.
  const centre = [...new Array<number>(classCount).fill(0), 1]
  const ridges = centre.map((value) => (value === 1 ? SLOPE_RIDGE : OFFSET_RIDGE))
  const logits = (point: Row, row: Row): number[] =>
    row.map((score, k) => point[classCount] * score + point[k])
  const lossAt = (point: Row): number =>
    scores.reduce(
      (total, row, i) => total - weights[i] * logSoftmax(logits(point, row))[labels[i]],
      point.reduce((total, value, k) => total + (ridges[k] * (value - centre[k]) ** 2) / 2, 0),
    )
  const newtonStep = (point: Row): number[] => {
    const gradient = point.map((value, k) => ridges[k] * (value - centre[k]))
    const curvature = Matrix.diag(ridges).to2DArray()
    for (const [i, row] of scores.entries()) {
      const shares = softmax(logits(point, row))
      const expected = shares.reduce((total, share, k) => total + share * row[k], 0)
      gradient[labels[i]] -= weights[i]
      gradient[classCount] += weights[i] * (expected - row[labels[i]])
      for (let k = 0; k < classCount; k++) {
        const share = weights[i] * shares[k]
        gradient[k] += share
        for (let j = 0; j < classCount; j++)
          curvature[k][j] += share * (Number(j === k) - shares[j])
        curvature[k][classCount] += share * (row[k] - expected)
        curvature[classCount][k] += share * (row[k] - expected)
        curvature[classCount][classCount] += share * (row[k] - expected) ** 2
      }
    }
    return solve(new Matrix(curvature), Matrix.columnVector(gradient)).to1DArray()
  }

  let point = centre
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    const [from, step, loss] = [point, newtonStep(point), lossAt(point)]
    if (step.every((value) => Math.abs(value) < 1e-5)) break
    for (let length = 1; length > 1e-6; length /= 2) {
      point = from.map((value, k) => value - length * step[k])
      if (lossAt(point) <= loss) break
    }
  }
  const fitted = shortened(point)
  return { slope: Math.max(LEAST_SLOPE, fitted[classCount]), offsets: fitted.slice(0, classCount) }
}
