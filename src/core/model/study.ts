import type { Ahi } from '../analysis/indices'
import type { Edit } from '../labels/edit'
import type { FlowEpoch } from '../respiration/epochs'
import type { Respiration } from '../respiration/respiration'
import type { Interval } from '../time/interval'
import type { StartClock } from '../time/wall-clock'
import type { Episode } from './episode'
import type { MediaPart } from './media'
import type { Channel, ScoredEvent, StageInterval } from './psg'
import type { SoundAnalysis } from './sound-analysis'
import type { Sync } from './sync'

export interface StoredChannel {
  /** In the study's folder. */
  file: string
  /** Of a microphone only the level is kept, at a lower rate. */
  rateHz: number
  /** The typical range of its values. */
  scale: [number, number]
}

export interface PsgChannel extends Channel {
  /** Null until its samples are copied into the library. */
  stored: StoredChannel | null
}

/** What the PSG's own flow shows, whatever was scored. */
export interface FlowOpinion extends Omit<Respiration, 'epochs'> {
  channel: string
  epochs: Pick<FlowEpoch, 'start' | 'end' | 'class'>[]
}

/** A night's PSG and scoring, on the PSG axis. */
export interface Psg {
  start: StartClock | null
  duration: number
  /** False where there is only a scoring. */
  hasSignals: boolean
  gaps: Interval[]
  channels: PsgChannel[]
  events: ScoredEvent[]
  stages: StageInterval[]
  /** Null where no channel measures flow. */
  flow: FlowOpinion | null
  warnings: string[]
}

export interface SourceFile {
  kind: 'psg' | 'scoring'
  path: string
  fingerprint: string
}

/** What drawing and playing a night go by, since no microphone is calibrated. */
export interface SoundScale {
  /** The loudness of the quiet room, and of the night's loudest sounds. */
  floorDb: number
  loudDb: number
  /** The waveform's typical peak, as a share of full scale. */
  peak: number
}

/** One night in the library. */
export interface Study extends Omit<SoundAnalysis, 'episodes' | 'loudnessDb'> {
  id: string
  patient: string
  synthetic: boolean
  /** By the recorder's own clock. */
  start: StartClock | null
  scale: SoundScale
  /** Empty where the sound is the PSG's microphone channel. */
  parts: MediaPart[]
  sources: SourceFile[]
  psg: Psg | null
  sync: Sync | null
  /** What Stertor found by itself, kept while a sync set by hand is in use. */
  automaticSync: Sync | null
  warnings: string[]
}

/** Its id is unique within its study, and the same on every workstation that analyses the night. */
export interface DetectedEpisode extends Episode {
  id: string
}

export interface StudySummary {
  id: string
  patient: string
  synthetic: boolean
  start: StartClock | null
  duration: number
  ahi: Ahi | null
  sync: Pick<Sync, 'status' | 'evidence'> | null
  episodes: number
  labelled: number
}

/** All that the Workbench needs of a night, but for its samples. */
export interface OpenStudy {
  study: Study
  episodes: DetectedEpisode[]
  edits: Edit[]
}
