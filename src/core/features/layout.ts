// The bands and counts that the features and their names share.

export const MEL_BAND_COUNT = 32
export const MFCC_COUNT = 13

/** The mel bands are also summed into this many, each about an octave wide. */
export const WIDE_BAND_COUNT = 8

/** The bands whose envelopes are followed closely enough to show a snore's flutter. */
export const FLUTTER_EDGES_HZ = [60, 300, 1000, 3000, 7000]

export const MODULATION_EDGES_HZ = [2, 6, 12, 22, 36, 60, 100, 180, 400]

/** A snore's fundamental, a voice's, and a whistle's or a cry's. */
export const PITCH_EDGES_HZ = [30, 90, 250, 800]

export const LEVEL_PERCENTILES = [10, 25, 50, 75, 90]

export function bandsOf(edges: readonly number[]): [low: number, high: number][] {
  return edges.slice(1).map((high, i) => [edges[i], high])
}
