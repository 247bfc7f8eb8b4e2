import { z } from 'zod'
import { MAX_SEED } from '../models/settings'
import { MAX_NAME_LENGTH } from '../words'
import { AGREEMENTS, CHOSEN_ORIGINS, type SetQuery } from './query'

const names = z.array(z.string().max(MAX_NAME_LENGTH))
const limit = z.int().positive().nullable()

export const setQuerySchema: z.ZodType<SetQuery> = z.object({
  patients: names,
  studies: names,
  classes: names,
  raters: names,
  agreement: z.enum(AGREEMENTS),
  origins: z.array(z.enum(CHOSEN_ORIGINS)),
  withoutUnsure: z.boolean(),
  blindOnly: z.boolean(),
  minSnrDb: z.int().nullable(),
  balance: z.object({
    evenClasses: z.boolean(),
    maxPerClass: limit,
    maxPerPatient: limit,
    seed: z.int().min(0).max(MAX_SEED),
  }),
})
