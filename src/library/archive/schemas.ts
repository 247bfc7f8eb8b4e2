// Choices about a night, as they come from the window, a list of nights or the queue's file.
import { z } from 'zod'
import { CHANNEL_ROLES, EVENT_TYPES, STAGES } from '../../core/model/psg'
import { nameSchema } from '../store/schemas'

const text = z.string().max(1000)
const column = z.int().nonnegative().nullable()
const timeUnits = ['seconds', 'milliseconds', 'minutes'] as const

export const namesSchema = z.record(text, z.enum([...EVENT_TYPES, ...STAGES]))

export const layoutsSchema = z.record(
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

export const choicesSchema = z
  .object({
    names: namesSchema,
    layouts: layoutsSchema,
    dateOrder: z.enum(['day-first', 'month-first']),
    patient: nameSchema,
    audioTrack: z.int().positive(),
    roles: z.record(text, z.enum(CHANNEL_ROLES).nullable()),
    offset: z.number(),
  })
  .partial()

export const nightSchema = z.object({
  paths: z.array(z.string().min(1)).min(1),
  choices: choicesSchema,
})

export const queuedNightSchema = nightSchema.extend({
  key: z.string(),
  kind: z.enum(['night', 'bundle', 'labels']),
})
