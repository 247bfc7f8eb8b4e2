// The grid on which severity's features are measured. A change here needs a new `FEATURE_VERSION`.

/** Raise it for any change that gives other features for the same sound. */
export const FEATURE_VERSION = 1

/** The sound is cleaned, and its cyclic spectrum taken, in windows of this length. */
export const WINDOW_SECONDS = 60

/** Windows of 0.5 s that overlap by 80%. */
export const ENVELOPE_RATE_HZ = 10

/** The bands end at 3.7 kHz, so they hold only what a recording at 8 kHz would. */
export const BAND_COUNT = 54
export const BAND_WIDTH_HZ = 200 / 3
export const LOWEST_HZ = 250 / 3

/** The lines of the cyclic spectrum, from one cycle in a window up to 14.8 Hz. */
export const LINE_COUNT = 889

export const FREQUENCIES_HZ = Array.from(
  { length: BAND_COUNT },
  (_, band) => LOWEST_HZ + (band + 0.5) * BAND_WIDTH_HZ,
)

export const CYCLIC_HZ = Array.from(
  { length: LINE_COUNT },
  (_, line) => (line + 1) / WINDOW_SECONDS,
)
