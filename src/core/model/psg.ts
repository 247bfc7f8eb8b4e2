import type { Interval } from '../time/interval'

export const EVENT_TYPES = [
  'obstructive_apnea',
  'central_apnea',
  'mixed_apnea',
  'apnea',
  'hypopnea',
  'desaturation',
  'arousal',
  'snore',
  'other',
] as const
export type EventType = (typeof EVENT_TYPES)[number]

export const STAGES = ['W', 'N1', 'N2', 'N3', 'REM', 'unscored'] as const
export type Stage = (typeof STAGES)[number]

export const CHANNEL_ROLES = ['flow', 'effort', 'snore', 'microphone', 'spo2'] as const
export type ChannelRole = (typeof CHANNEL_ROLES)[number]

export interface ScoredEvent extends Interval {
  type: EventType
  /** The scoring file's own text. */
  label: string
}

export interface StageInterval extends Interval {
  stage: Stage
}

export interface Channel {
  label: string
  rateHz: number
  unit: string
  role: ChannelRole | null
}

/** A channel with its samples, which are read on request. */
export interface Signal extends Channel {
  sampleCount: number
  /** Physical values. Sample 0 is the start of the PSG axis, and gaps read as NaN. */
  read(fromSample: number, toSample: number): Float32Array
}

export const EVENT_NAMES: Record<EventType, string> = {
  obstructive_apnea: 'Obstructive apnea',
  central_apnea: 'Central apnea',
  mixed_apnea: 'Mixed apnea',
  apnea: 'Apnea',
  hypopnea: 'Hypopnea',
  desaturation: 'Desaturation',
  arousal: 'Arousal',
  snore: 'Snoring',
  other: 'Other',
}

export function isApnea(type: EventType): boolean {
  return type.endsWith('apnea')
}

export function isRespiratory(type: EventType): boolean {
  return isApnea(type) || type === 'hypopnea'
}

export function isAsleep(stage: Stage): boolean {
  return stage !== 'W' && stage !== 'unscored'
}

export const ROLE_NAMES: Record<ChannelRole, string> = {
  flow: 'Flow',
  effort: 'Effort',
  snore: 'Snore',
  microphone: 'Microphone',
  spo2: 'SpO₂',
}
