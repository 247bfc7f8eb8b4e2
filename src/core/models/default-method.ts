import { z } from 'zod'
import { Random } from '../dsp/random'
import { clamp } from '../dsp/statistics'
import { boost, forestSchema, forestScores, type Forest } from '../learn/boosting'
import { calibrated, calibrationSchema } from '../learn/calibration'
import { fitNetwork, networkSchema, networkScores } from '../learn/network'
import { shortened, type Row } from '../learn/rows'
import { fitScaler, scaled, scalerSchema, type Scaler } from '../learn/scaler'
import { logPriors } from '../learn/softmax'
import { inNoisierRoom } from './context'
import { learnCalibrated, lessonOf, type Course, type Learner } from './course'
import type { Example, Features } from './example'
import { classesOf } from './folds'
import { watchPart, type Watch } from './watch'

const SOUND_TREES = { rounds: 100, depth: 4, learningRate: 0.14, ridge: 5, featureShare: 0.15 }
const CONTEXT_TREES = { rounds: 60, depth: 4, learningRate: 0.15, ridge: 2, featureShare: 0.2 }
const NETWORK = {
  hiddenCount: 64,
  epochs: 8,
  maxSteps: 4000,
  learningRate: 0.004,
  weightDecay: 0.1,
  inputDropout: 0.2,
  hiddenDropout: 0.3,
}

/** A large set has variety of its own, and takes fewer variants of each example. */
const MAX_ROWS = 10_000

/** In deviations. A sound unlike any in training must not drive the network to extremes. */
const MAX_INPUT = 4

/** With fewer episodes from nights, the model goes by the sound alone. */
export const MIN_CONTEXT_EXAMPLES = 30

const hearingSchema = z.object({
  priors: z.array(z.number()),
  forest: forestSchema,
  scaler: scalerSchema,
  network: networkSchema,
})

type Hearing = z.infer<typeof hearingSchema>

export const defaultFitSchema = z.object({
  method: z.literal('default'),
  /** The first stage, which needs only the sound. */
  hearing: hearingSchema,
  calibration: calibrationSchema,
  /** The second stage, which corrects the first where there is a night. */
  context: z.object({ forest: forestSchema, calibration: calibrationSchema }).nullable(),
})

export type DefaultFit = z.infer<typeof defaultFitSchema>

function networkInputs(scaler: Scaler, sound: Row): number[] {
  return scaled(scaler, sound).map((value) => clamp(value, -MAX_INPUT, MAX_INPUT))
}

/** Trees and a network err on different sounds, so their mean does better than either. */
function hear({ priors, forest, scaler, network }: Hearing, sound: Row): number[] {
  const fromNetwork = networkScores(network, networkInputs(scaler, sound))
  return forestScores(forest, sound).map((score, k) => (priors[k] + score + fromNetwork[k]) / 2)
}

const learnHearing: Learner<Hearing> = async (course, watch) => {
  const variantCount = Math.max(1, Math.floor(MAX_ROWS / course.examples.length) - 1)
  const lesson = lessonOf(course, ({ features }) => [
    features.sound,
    ...features.variants.slice(0, variantCount),
  ])
  const random = new Random(course.seed)
  const report = (share: number): Promise<void> => watch('Learning the sounds', share / 2)
  const priors = shortened(logPriors(lesson))
  const forest = await boost(lesson, () => priors, SOUND_TREES, random, report)
  const scaler = fitScaler(lesson.rows)
  const rows = lesson.rows.map((row) => networkInputs(scaler, row))
  const network = await fitNetwork({ ...lesson, rows }, NETWORK, random, (share) =>
    report(1 + share),
  )
  const fitted = { priors, forest, scaler, network }
  return { fitted, score: ({ features }) => hear(fitted, features.sound) }
}

/** The sound alone cannot rule a class out, for the context may yet speak for it. */
const LEAST_HEARD_SCORE = -6

/** A new room misleads the sound more than the context, so the second stage starts from half. */
const TRUST_IN_SOUND = 0.5

/** On a night, the odds of a post-apnea sound count double: a miss hides a whole apnea. */
const POST_APNEA_ODDS = 2

/** The first stage's scores come first, and then the context. */
function contextRow(heard: Row, context: Row | null): number[] {
  return [...heard, ...(context ?? [])]
}

function startScores(row: Row, classCount: number): number[] {
  return row
    .slice(0, classCount)
    .map((score) => TRUST_IN_SOUND * Math.max(LEAST_HEARD_SCORE, score))
}

function correct(forest: Forest, row: Row): number[] {
  const start = startScores(row, forest.length)
  return forestScores(forest, row).map((score, k) => start[k] + score)
}

function contextLearner(heardOf: (example: Example) => Row): Learner<Forest> {
  return async (course, watch) => {
    const random = new Random(course.seed)
    const lesson = lessonOf(course, (example) => {
      const context = example.features.context ?? []
      return [context, inNoisierRoom(context, random)].map((row) =>
        contextRow(heardOf(example), row),
      )
    })
    const fitted = await boost(
      lesson,
      (row) => startScores(lesson.rows[row], lesson.classCount),
      CONTEXT_TREES,
      random,
      (share) => watch('Learning the night’s context', share),
    )
    return {
      fitted,
      score: (example) => correct(fitted, contextRow(heardOf(example), example.features.context)),
    }
  }
}

export async function fitDefault(course: Course, watch: Watch): Promise<DefaultFit> {
  const inNights = course.examples.filter(({ features }) => features.context !== null)
  const hasContext = inNights.length >= MIN_CONTEXT_EXAMPLES && classesOf(inNights).length > 1
  const firstShare = hasContext ? 0.9 : 1
  const first = await learnCalibrated(course, learnHearing, watchPart(watch, 0, firstShare))
  const { fitted: hearing, calibration } = first
  if (!hasContext) return { method: 'default', hearing, calibration, context: null }

  // The second stage must see the first as fallible as it will be on a new patient.
  const heardOf = (example: Example): Row => calibrated(calibration, first.unseenScore(example))
  const second = await learnCalibrated(
    { ...course, examples: inNights },
    contextLearner(heardOf),
    watchPart(watch, firstShare, 1),
  )
  const offsets = second.calibration.offsets.map(
    (offset, k) => offset + (course.classes[k] === 'post_apnea' ? Math.log(POST_APNEA_ODDS) : 0),
  )
  const context = { forest: second.fitted, calibration: { ...second.calibration, offsets } }
  return { method: 'default', hearing, calibration, context }
}

/** As logarithms of probabilities. */
export function defaultScores(fit: DefaultFit, { sound, context }: Features): number[] {
  const heard = calibrated(fit.calibration, hear(fit.hearing, sound))
  if (!fit.context || !context) return heard
  return calibrated(
    fit.context.calibration,
    correct(fit.context.forest, contextRow(heard, context)),
  )
}
