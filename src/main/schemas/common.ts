import { isAbsolute } from 'node:path'
import { z } from 'zod'
import { CHANNEL_ROLES, EVENT_TYPES, STAGES } from '../../core/model/psg'
import { nameSchema, studyIdSchema } from '../../library/store/schemas'

export type Schemas<Group> = {
  [Name in keyof Group]: Group[Name] extends (...args: infer Args) => unknown
    ? z.ZodType<Args>
    : never
}

export const id = studyIdSchema
export const text = z.string().max(1000)
export const count = z.int().nonnegative()
export const path = z.string().refine((value) => isAbsolute(value) && !value.includes('\0'))
export const paths = z.array(path).max(20_000)
export const range = z
  .object({ start: z.number(), end: z.number() })
  .refine(({ start, end }) => end > start)

const column = count.nullable()
const timeUnits = ['seconds', 'milliseconds', 'minutes'] as const
export const names = z.record(text, z.enum([...EVENT_TYPES, ...STAGES]))
export const layouts = z.record(
  z.string(),
  z.object({
    date: column,
    start: column,
    end: column,
    duration: column,
    label: column,
    stage: column,
    startUnit: z.enum([...timeUnits, 'epochs', 'clock']),
    durationUnit: z.enum(timeUnits),
  }),
)

export const choices = z
  .object({
    names,
    layouts,
    dateOrder: z.enum(['day-first', 'month-first']),
    patient: nameSchema,
    audioTrack: z.int().positive(),
    roles: z.record(text, z.enum(CHANNEL_ROLES).nullable()),
    offset: z.number(),
  })
  .partial()

export const flag = z.boolean()
