import {
  bandsOf,
  FLUTTER_EDGES_HZ,
  LEVEL_PERCENTILES,
  MFCC_COUNT,
  MODULATION_EDGES_HZ,
  PITCH_EDGES_HZ,
  WIDE_BAND_COUNT,
} from '../features/layout'
import type { Features } from './example'

function numbered(name: string, count: number, measures: readonly string[]): string[] {
  return measures.flatMap((measure) =>
    Array.from({ length: count }, (_, i) => `${name}${i}_${measure}`),
  )
}

function banded(name: string, edges: readonly number[], measures: readonly string[]): string[] {
  return bandsOf(edges).flatMap(([low, high]) =>
    measures.map((measure) => `${name}_${low}_${high}hz_${measure}`),
  )
}

export const SOUND_FEATURE_NAMES: readonly string[] = [
  ...numbered('mfcc', MFCC_COUNT, ['mean', 'spread', 'change']),
  ...numbered('band', WIDE_BAND_COUNT, [
    'level_db',
    'contrast_db',
    'fast_change_db',
    'slow_change_db',
    'follows_level',
  ]),
  ...numbered('band', WIDE_BAND_COUNT - 1, ['moves_with_next']),
  ...['low', 'middle', 'high'].flatMap((part) =>
    ['steady', 'spread', 'fast_change', 'slow_change'].map((name) => `ripple_${part}_${name}_db`),
  ),
  ...LEVEL_PERCENTILES.map((percent) => `peak_over_p${percent}_db`),
  'steepest_rise_db',
  'steepest_fall_db',
  'attack_log2_s',
  'decay_log2_s',
  'width_log2_s',
  'skew_in_time',
  'level_fast_change_db',
  'level_slow_change_db',
  ...banded('envelope', FLUTTER_EDGES_HZ, [
    ...banded('modulation', MODULATION_EDGES_HZ, ['db']),
    'pulse_depth_db',
    'pulse_skew',
    'pulse_regularity',
    'pulse_rate_log2_hz',
  ]),
  ...banded('envelope', FLUTTER_EDGES_HZ.slice(0, -1), ['pulses_with_next']),
  ...banded('pitch', PITCH_EDGES_HZ, ['strength_log2', 'strength_spread_log2']),
  'pitch_log2_hz',
  'pitch_spread_octaves',
  'pitch_change_octaves',
]

export const THESIS_FEATURE_NAMES: readonly string[] = [
  'zero_crossing_rate_mean',
  'centroid_mean_hz',
  'roll_off_mean_hz',
  'lpc_first_error_mean',
  'lpc_last_error_mean',
  'flux_sd',
  'lpc_first_error_sd',
  'lpc_last_error_sd',
  'lpc_exponential_time_sd',
  'lpc_hyperbolic_time_sd',
  'energy_entropy_top_two_bits',
  'energy_sd_over_mean',
]

export const CONTEXT_FEATURE_NAMES = [
  'length_s',
  'silence_before_s',
  'silence_after_s',
  'lull_before_s',
  'lull_after_s',
  'previous_lull_before_s',
  'snr_db',
  'over_neighbours_db',
  'over_loud_neighbours_db',
  'over_previous_db',
  'over_next_db',
  'over_10s_before_db',
  'over_10s_after_db',
  'before_over_loud_neighbours_db',
  'after_over_loud_neighbours_db',
  'length_over_neighbours_log2',
  'beat_before_log2',
  'beat_after_log2',
  'inside_heard_apnea',
  'since_heard_apnea_s',
  'until_heard_apnea_s',
] as const

export type ContextFeature = (typeof CONTEXT_FEATURE_NAMES)[number]

export function contextValue(context: readonly number[], name: ContextFeature): number {
  return context[CONTEXT_FEATURE_NAMES.indexOf(name)]
}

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
