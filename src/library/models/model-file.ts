import { z } from 'zod'
import { FormatError } from '../../core/errors'
import { MAX_MODEL_BYTES } from '../../core/limits'
import { FEATURE_VERSION } from '../../core/models/example'
import { MODEL_FORMAT, MODEL_VERSION, modelSchema, type Model } from '../../core/models/model'
import { isWhole } from '../../core/models/predict'
import { blaming } from '../files/file-errors'
import { readWhole } from '../files/read-whole'
import { writeWholeFile } from '../files/write-file'

const NOT_A_MODEL =
  'it is not a Stertor model, or it is cut short. Give a file that "stertor train" wrote.'

const headSchema = z.object({
  format: z.literal(MODEL_FORMAT),
  version: z.int(),
  features: z.object({ version: z.int() }).optional().catch(undefined),
})

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch {
    return null
  }
}

/** Throws a `FormatError` for all that this release cannot use. */
export function parseModel(text: string): Model {
  const json = parseJson(text)
  const head = headSchema.safeParse(json).data
  if (!head) throw new FormatError(NOT_A_MODEL)
  const featureVersion = head.features?.version ?? FEATURE_VERSION
  if (head.version > MODEL_VERSION || featureVersion > FEATURE_VERSION) {
    throw new FormatError('this model comes from a newer Stertor. Update Stertor to use it.')
  }
  if (featureVersion < FEATURE_VERSION) {
    throw new FormatError(
      'this model was trained on features that Stertor no longer measures. Train it again from its set.',
    )
  }
  const model = modelSchema.safeParse(json).data
  if (!model || !isWhole(model)) {
    throw new FormatError('this model is damaged. Copy it anew, or train it again.')
  }
  return model
}

export function readModelFile(path: string): Model {
  return blaming(path, () => parseModel(readWhole(path, MAX_MODEL_BYTES, 'a model').toString()))
}

export function writeModelFile(path: string, model: Model): void {
  writeWholeFile(path, [JSON.stringify(model), '\n'])
}
