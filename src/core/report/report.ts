import type { Study } from '../model/study'
import type { SeverityEstimate } from '../severity/types'
import type { NightFigures } from './figures'

/** The night at a glance is drawn from this many even steps. */
export const GLANCE_STEPS = 560

/** One value to a step, and NaN where there is none. */
export interface Glance {
  /** The loudest moment, over the quiet room. */
  loudnessDb: number[]
  /** The share of the time that snores fill. */
  snoring: number[]
  /** The lowest. Null without an oximeter in sync. */
  spo2: number[] | null
}

/** All that a night's two pages say. */
export interface Report {
  study: Study
  figures: NightFigures
  glance: Glance
  /** The share of the episodes that reach full scale. */
  clippedShare: number
  /** The model that gave the classes that no rater did. */
  model: { name: string; knowsPatient: boolean } | null
  severity: SeverityEstimate | null
  severityFault?: string
  version: string
}
