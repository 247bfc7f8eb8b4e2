/** In the order of their keys, 1 to 8. `id` is the name in files, and never changes. */
export const SOUND_CLASSES = [
  { id: 'snore', name: 'Snore', meaning: 'A normal snore' },
  { id: 'post_apnea', name: 'Post-apnea', meaning: 'The first sound after an apnea' },
  { id: 'intra_apnea', name: 'Intra-apnea', meaning: 'Choking or whistling during an apnea' },
  { id: 'hypopnea', name: 'Hypopnea', meaning: 'A snore during a hypopnea' },
  { id: 'post_hypopnea', name: 'Post-hypopnea', meaning: 'The first sound after a hypopnea' },
  { id: 'other', name: 'Other', meaning: 'Speech, cough, bed, door, machines' },
  { id: 'recovery', name: 'Recovery', meaning: 'Further gasps after the post-apnea sound' },
  { id: 'breath', name: 'Breath', meaning: 'Plain breathing' },
] as const

export type SoundClass = (typeof SOUND_CLASSES)[number]['id']

export const SOUND_CLASS_IDS = SOUND_CLASSES.map(({ id }) => id)

/** A built-in class, or one that a lab has added. */
export interface ClassDefinition {
  id: string
  name: string
  meaning: string
}

export function allClasses(labClasses: readonly ClassDefinition[]): ClassDefinition[] {
  return [...SOUND_CLASSES, ...labClasses]
}

export function className(id: string, labClasses: readonly ClassDefinition[] = []): string {
  return allClasses(labClasses).find((known) => known.id === id)?.name ?? id
}
