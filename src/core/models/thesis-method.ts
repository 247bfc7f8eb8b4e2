import { z } from 'zod'
import { Random } from '../dsp/random'
import { clamp } from '../dsp/statistics'
import { UserError } from '../errors'
import { calibrated, calibrationSchema } from '../learn/calibration'
import { kMeans } from '../learn/k-means'
import { fitMixture, logDensity, mixtureSchema } from '../learn/mixture'
import { fitPca, pcaSchema, projected } from '../learn/pca'
import type { Row } from '../learn/rows'
import { fitScaler, scaled, scalerSchema } from '../learn/scaler'
import { learnCalibrated, type Course, type Learner } from './course'
import type { Features } from './example'
import type { Watch } from './watch'

export const COMPONENT_COUNT = 10

/** A Gaussian in 10 dimensions has 65 parameters. */
const EXAMPLES_PER_GAUSSIAN = 60
const MAX_GAUSSIANS = 3

/** In standardised units. The ridge grows as a class shrinks, to 0.25 at the thesis's 15. */
const LEAST_RIDGE = 0.05
const RIDGE_EXAMPLES = 3

const mixturesSchema = z.object({
  scaler: scalerSchema,
  pca: pcaSchema,
  /** One for each class. Null only in a fold that lacks the class. */
  mixtures: z.array(mixtureSchema.nullable()),
})

type Mixtures = z.infer<typeof mixturesSchema>

export const thesisFitSchema = mixturesSchema.extend({
  method: z.literal('thesis'),
  calibration: calibrationSchema,
})

export type ThesisFit = z.infer<typeof thesisFitSchema>

export function thesisVector({ thesis }: Features): Row {
  if (thesis) return thesis
  throw new UserError(
    'The thesis’s features were not measured for these episodes. Use the default method.',
  )
}

function likelihoods({ scaler, pca, mixtures }: Mixtures, features: Features): number[] {
  const point = projected(pca, scaled(scaler, thesisVector(features)))
  return mixtures.map((mixture) => (mixture ? logDensity(mixture, point) : -Infinity))
}

const learnMixtures: Learner<Mixtures> = async ({ examples, classes, seed }, watch) => {
  const vectors = examples.map(({ features }) => thesisVector(features))
  const scaler = fitScaler(vectors)
  const rows = vectors.map((vector) => scaled(scaler, vector))
  const pca = fitPca(rows, COMPONENT_COUNT)
  const fitted: Mixtures = { scaler, pca, mixtures: [] }
  for (const [k, name] of classes.entries()) {
    await watch('Fitting the mixtures', k / classes.length)
    const points = rows.filter((_, i) => examples[i].class === name).map((r) => projected(pca, r))
    if (points.length === 0) {
      fitted.mixtures.push(null)
      continue
    }
    const count = clamp(Math.floor(points.length / EXAMPLES_PER_GAUSSIAN), 1, MAX_GAUSSIANS)
    const { assignments } = kMeans(points, count, new Random(seed, k))
    const ridge = LEAST_RIDGE + RIDGE_EXAMPLES / points.length
    fitted.mixtures.push(fitMixture(points, assignments, { ridge, tolerance: 1e-3 }))
  }
  return { fitted, score: ({ features }) => likelihoods(fitted, features) }
}

export async function fitThesis(course: Course, watch: Watch): Promise<ThesisFit> {
  const { fitted, calibration } = await learnCalibrated(course, learnMixtures, watch)
  // Without offsets, the class stays the thesis's own: that of the highest likelihood.
  const offsets = calibration.offsets.map(() => 0)
  return { method: 'thesis', ...fitted, calibration: { slope: calibration.slope, offsets } }
}

/** As logarithms of probabilities. */
export function thesisScores(fit: ThesisFit, features: Features): number[] {
  return calibrated(fit.calibration, likelihoods(fit, features))
}
