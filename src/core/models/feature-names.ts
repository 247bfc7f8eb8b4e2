import type { Features } from './example'

export const SOUND_FEATURE_NAMES: readonly string[] = []
export const THESIS_FEATURE_NAMES: readonly string[] = []
export const CONTEXT_FEATURE_NAMES: readonly string[] = []

/** The columns of an exported table. */
export const FEATURE_NAMES: readonly string[] = [
  ...SOUND_FEATURE_NAMES,
  ...THESIS_FEATURE_NAMES,
  ...CONTEXT_FEATURE_NAMES,
]

/** In the order of `FEATURE_NAMES`, with null for what was not measured. */
export function featureValues({ sound, thesis, context }: Features): (number | null)[] {
  return [
    ...sound,
    ...(thesis ?? THESIS_FEATURE_NAMES.map(() => null)),
    ...(context ?? CONTEXT_FEATURE_NAMES.map(() => null)),
  ]
}
