import { z } from 'zod'

export const METHODS = ['default', 'thesis'] as const

export type Method = (typeof METHODS)[number]

export const MAX_SEED = 2 ** 31 - 1

export const trainingSettingsSchema = z.object({
  method: z.enum(METHODS),
  seed: z.int().min(0).max(MAX_SEED),
  /** Whether a post-apnea sound counts only after 10 s of silence or intra-apnea sounds. */
  falseAlarmRule: z.boolean(),
})

export type TrainingSettings = z.infer<typeof trainingSettingsSchema>

/** The thesis has its rule on. The default method learns the silence from the night's context. */
export function defaultSettings(method: Method = 'default'): TrainingSettings {
  return { method, seed: 1, falseAlarmRule: method === 'thesis' }
}
