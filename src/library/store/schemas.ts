// What may enter the library from outside: from the window, or in a bundle.
import { z } from 'zod'
import { ACTIONS, LABEL_ORIGINS, MAX_NOTE_LENGTH, type Edit } from '../../core/labels/edit'
import { isSyncMap } from '../../core/time/sync-map'
import { MAX_NAME_LENGTH } from '../../core/words'

export const studyIdSchema = z.string().regex(/^[0-9a-f]{12}$/)

/** Of a rater, a patient or a class. */
export const nameSchema = z.string().trim().min(1).max(MAX_NAME_LENGTH)

export const labClassSchema = z.object({
  id: nameSchema,
  name: nameSchema,
  meaning: z.string().max(1000),
})

export const syncMapSchema = z
  .array(z.object({ audio: z.number(), psg: z.number() }))
  .refine(isSyncMap)

const episodeId = z.string().regex(/^[\w-]{1,40}$/)
const sample = z.int().nonnegative()

export const editSchema: z.ZodType<Edit> = z.object({
  id: z.uuid(),
  rater: nameSchema,
  atMs: z.int().min(0).max(8e15),
  action: z.enum(ACTIONS),
  reverts: z.uuid().nullable(),
  labels: z.array(
    z.object({
      episodeId,
      class: nameSchema.nullable(),
      unsure: z.boolean(),
      note: z.string().max(MAX_NOTE_LENGTH),
      origin: z.enum(LABEL_ORIGINS),
      bulk: z.boolean(),
      blind: z.boolean(),
      adjudication: z.boolean(),
    }),
  ),
  bounds: z.array(
    z.object({
      episodeId,
      bounds: z
        .object({ startSample: sample, endSample: sample })
        .refine(({ startSample, endSample }) => endSample > startSample)
        .nullable(),
      despite: z.array(nameSchema).optional(),
    }),
  ),
})
