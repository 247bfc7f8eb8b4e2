/** Awaited between stretches of computing, with `share` from 0 to 1. It throws to cancel the work. */
export type Watch = (step: string, share: number) => Promise<void>

export const NO_WATCH: Watch = () => Promise.resolve()

/** The part of `watch` from one share to another. */
export function watchPart(watch: Watch, from: number, to: number): Watch {
  return (step, share) => watch(step, from + share * (to - from))
}
