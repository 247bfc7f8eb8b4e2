import { z } from 'zod'
import type { Random } from '../dsp/random'
import { shortened, shuffled, type Row } from './rows'
import { logPriors, softmaxInto, type Lesson } from './softmax'

/** One hidden layer of rectified units. A layer lists its weights input by input, biases last. */
export const networkSchema = z.object({
  hiddenCount: z.int().positive(),
  hidden: z.array(z.number()),
  output: z.array(z.number()),
})

export type Network = z.infer<typeof networkSchema>

export interface NetworkOptions {
  hiddenCount: number
  epochs: number
  /** Bounds the time that a large set takes. */
  maxSteps: number
  learningRate: number
  weightDecay: number
  inputDropout: number
  hiddenDropout: number
}

const BATCH_SIZE = 32
const MIN_STEPS = 60
const STEPS_PER_REPORT = 50
const MOMENTUM = 0.9
const SQUARE_MOMENTUM = 0.99

/** A layer's inputs that are not 0, the bias's 1 among them. Dropout and rectifying leave few. */
class Activity {
  readonly indices: Int32Array
  readonly values: Float64Array
  count = 0

  constructor(size: number) {
    // With room for the zeros that fill up the last four.
    this.indices = new Int32Array(size + 4)
    this.values = new Float64Array(size + 4)
  }

  /** `random` drops a share of the inputs. */
  set(inputs: ArrayLike<number>, least: number, dropout = 0, random?: Random): void {
    const { indices, values } = this
    let count = 0
    for (let i = 0; i < inputs.length; i++) {
      if (inputs[i] <= least || random?.chance(dropout)) continue
      indices[count] = i
      values[count++] = inputs[i] / (1 - dropout)
    }
    indices[count] = inputs.length
    values[count++] = 1
    values.fill(0, count, count + 3)
    this.count = count
  }

  /** Four inputs at a time, which halves the time that training takes. */
  forward(weights: ArrayLike<number>, sums: Float64Array): void {
    const { indices, values, count } = this
    const size = sums.length
    sums.fill(0)
    for (let i = 0; i < count; i += 4) {
      const a = indices[i] * size
      const b = indices[i + 1] * size
      const c = indices[i + 2] * size
      const d = indices[i + 3] * size
      const p = values[i]
      const q = values[i + 1]
      const r = values[i + 2]
      const s = values[i + 3]
      for (let j = 0; j < size; j++) {
        sums[j] += p * weights[a + j] + q * weights[b + j] + r * weights[c + j] + s * weights[d + j]
      }
    }
  }
}

/** A layer's weights under Adam, with the decay kept apart from the gradient. */
class Layer {
  readonly weights: Float64Array
  readonly gradients: Float64Array
  private readonly means: Float64Array
  private readonly squares: Float64Array

  constructor(inputCount: number, size: number, random: Random) {
    this.gradients = new Float64Array((inputCount + 1) * size)
    this.means = this.gradients.slice()
    this.squares = this.gradients.slice()
    this.weights = this.gradients.map(() => random.noise() / Math.sqrt(2 * inputCount))
  }

  /** `units` lists where the `errors` are not 0. */
  blame(input: Activity, errors: Float64Array, units: Int32Array, unitCount: number): void {
    const { gradients } = this
    const { indices, values, count } = input
    const size = errors.length
    for (let i = 0; i < count; i++) {
      const first = indices[i] * size
      const value = values[i]
      for (let j = 0; j < unitCount; j++) gradients[first + units[j]] += value * errors[units[j]]
    }
  }

  step(index: number, rate: number, decay: number): void {
    const { weights, gradients, means, squares } = this
    const pace =
      (rate * Math.sqrt(1 - SQUARE_MOMENTUM ** (index + 1))) / (1 - MOMENTUM ** (index + 1))
    for (let i = 0; i < weights.length; i++) {
      const gradient = gradients[i] + 1e-20
      means[i] = MOMENTUM * means[i] + (1 - MOMENTUM) * gradient
      squares[i] = SQUARE_MOMENTUM * squares[i] + (1 - SQUARE_MOMENTUM) * gradient * gradient
      weights[i] -= (pace * means[i]) / (Math.sqrt(squares[i]) + 1e-6) + rate * decay * weights[i]
    }
    gradients.fill(0)
  }
}

/** The rows are standardised. */
export async function fitNetwork(
  lesson: Lesson,
  options: NetworkOptions,
  random: Random,
  onProgress: (share: number) => Promise<void>,
): Promise<Network> {
  const { rows, labels, weights, classCount } = lesson
  const { hiddenCount, inputDropout, hiddenDropout } = options
  const hidden = new Layer(rows[0].length, hiddenCount, random)
  const output = new Layer(hiddenCount, classCount, random)
  output.weights.set(logPriors(lesson), hiddenCount * classCount)
  const [inputs, units] = [new Activity(rows[0].length), new Activity(hiddenCount)]
  const [sums, errors] = [new Float64Array(hiddenCount), new Float64Array(classCount)]
  const classes = Int32Array.from(errors.keys())

  const learn = (row: number): void => {
    inputs.set(rows[row], -Infinity, inputDropout, random)
    inputs.forward(hidden.weights, sums)
    units.set(sums, 0, hiddenDropout, random)
    units.forward(output.weights, errors)
    softmaxInto(errors, errors, 0, classCount)
    errors[labels[row]] -= 1
    for (let k = 0; k < classCount; k++) errors[k] *= weights[row]
    output.blame(units, errors, classes, classCount)
    for (let i = 0; i < units.count - 1; i++) {
      const unit = units.indices[i]
      let error = 0
      for (let k = 0; k < classCount; k++)
        error += errors[k] * output.weights[unit * classCount + k]
      sums[unit] = error / (1 - hiddenDropout)
    }
    hidden.blame(inputs, sums, units.indices, units.count - 1)
  }

  const wanted = Math.ceil((options.epochs * rows.length) / BATCH_SIZE)
  const stepCount = Math.min(options.maxSteps, Math.max(MIN_STEPS, wanted))
  let waiting: number[] = []
  for (let step = 0; step < stepCount; step++) {
    if (step % STEPS_PER_REPORT === 0) await onProgress(step / stepCount)
    if (waiting.length < BATCH_SIZE) waiting = shuffled([...rows.keys()], random)
    for (const row of waiting.splice(-BATCH_SIZE)) learn(row)
    const rate = options.learningRate * (1 - step / stepCount)
    for (const layer of [hidden, output]) layer.step(step, rate, options.weightDecay)
  }
  return { hiddenCount, hidden: shortened(hidden.weights), output: shortened(output.weights) }
}

function layerSums(weights: Row, inputs: Row): number[] {
  const size = weights.length / (inputs.length + 1)
  const sums = weights.slice(-size)
  for (let i = 0; i < inputs.length; i++) {
    for (let j = 0; j < size; j++) sums[j] += inputs[i] * weights[i * size + j]
  }
  return sums
}

export function networkScores({ hidden, output }: Network, row: Row): number[] {
  const units = layerSums(hidden, row).map((sum) => Math.max(0, sum))
  return layerSums(output, units)
}
