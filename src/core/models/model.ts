import { z } from 'zod'
import { defaultFitSchema } from './default-method'
import { trainingSettingsSchema } from './settings'
import { thesisFitSchema } from './thesis-method'

export const MODEL_FORMAT = 'stertor-model'
export const MODEL_VERSION = 1

const setSchema = z.object({ name: z.string(), hash: z.string() })

/** What a model was trained on. */
export type SetIdentity = z.infer<typeof setSchema>

const fitSchema = z.discriminatedUnion('method', [defaultFitSchema, thesisFitSchema])

export type Fit = z.infer<typeof fitSchema>

export const modelSchema = z.object({
  format: z.literal(MODEL_FORMAT),
  version: z.literal(MODEL_VERSION),
  set: setSchema,
  features: z.object({ version: z.int(), names: z.array(z.string()) }),
  settings: trainingSettingsSchema,
  classes: z.array(z.string()).min(2),
  /** The examples of each class. */
  counts: z.array(z.int()),
  patientCount: z.int(),
  /** Such as a class that was left out for having too few examples. */
  warnings: z.array(z.string()),
  /** Only `predict` reads it. */
  fitted: fitSchema,
})

/** Plain JSON, with no date and no patient: the same examples and settings give the same model. */
export type Model = z.infer<typeof modelSchema>

/** A model without its bulk, for lists. */
export type ModelSummary = Omit<Model, 'fitted'>

export interface Prediction {
  /** The likeliest class. */
  class: string
  /** For each of the model's classes. They add up to 1. */
  probabilities: Record<string, number>
}
