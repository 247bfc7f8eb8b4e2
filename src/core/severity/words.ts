import type { Share } from './types'

export const SYNTHETIC_MODEL_NOTICE =
  'The model was trained on synthetic nights: its accuracy shows the machinery only.'

/** `82% (33 of 40; 95% interval 68–92%)`. The share is rounded down, so that it never flatters. */
export function describeShare({ count, of, interval: [low, high] }: Share): string {
  const range = `${Math.floor(100 * low)}–${Math.min(100, Math.ceil(100 * high))}%`
  return `${Math.floor((100 * count) / of)}% (${count} of ${of}; 95% interval ${range})`
}
