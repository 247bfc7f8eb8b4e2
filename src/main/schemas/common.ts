import { isAbsolute } from 'node:path'
import { z } from 'zod'
import { MAX_FOLDER_FILES } from '../../core/limits'
import { studyIdSchema } from '../../library/store/schemas'

export {
  choicesSchema as choices,
  layoutsSchema as layouts,
  namesSchema as names,
} from '../../library/archive/schemas'

export type Schemas<Group> = {
  [Name in keyof Group]: Group[Name] extends (...args: infer Args) => unknown
    ? z.ZodType<Args>
    : never
}

export const id = studyIdSchema
export const text = z.string().max(1000)
export const count = z.int().nonnegative()
export const path = z.string().refine((value) => isAbsolute(value) && !value.includes('\0'))
export const paths = z.array(path).max(MAX_FOLDER_FILES)
export const range = z
  .object({ start: z.number(), end: z.number() })
  .refine(({ start, end }) => end > start)

export const flag = z.boolean()
