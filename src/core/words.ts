/** Of a rater, a patient or a class. */
export const MAX_NAME_LENGTH = 100

/** `1 night`, `1,204 episodes`. */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${count.toLocaleString('en')} ${count === 1 ? noun : plural}`
}
