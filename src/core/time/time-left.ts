/** Too early, and a job's start-up would set the estimate. */
const MIN_SECONDS = 1
const MIN_SHARE = 0.01

/** From a job's pace so far. Null until there is a pace to go by. */
export function secondsLeft(share: number, elapsedSeconds: number): number | null {
  if (elapsedSeconds < MIN_SECONDS || share < MIN_SHARE) return null
  return (elapsedSeconds * (1 - share)) / share
}

/** In steps of 5 s, so that the figure does not flicker. */
export function formatTimeLeft(seconds: number | null): string {
  if (seconds === null) return ''
  if (seconds < 57.5) return `about ${Math.max(5, Math.round(seconds / 5) * 5)} s left`
  const minutes = Math.round(seconds / 60)
  if (minutes < 100) return `about ${minutes} min left`
  return `about ${Math.round(minutes / 60)} h left`
}

export interface Progress {
  step: string
  /** From 0 to 1. */
  share: number
  secondsLeft: number | null
}
