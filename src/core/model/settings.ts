import type { ScoringChoices } from '../formats/scoring/scoring'
import type { ClassDefinition } from './classes'

/** What a rater is kept from seeing: nothing; proposals and others' labels; those and the PSG. */
export const BLINDNESS = ['none', 'labels', 'psg'] as const
export type Blindness = (typeof BLINDNESS)[number]

export const THEMES = ['system', 'light', 'dark'] as const

export interface TrackSetting {
  /** A PSG channel goes by its role where it is the first with that role, else by its label. */
  key: string
  shown: boolean
  /** Factors on the track's usual height and amplitude. */
  height: number
  gain: number
}

export interface Listening {
  /** Play each episode on arriving at it. */
  autoplay: boolean
  context: boolean
  loop: boolean
  speed: number
  levelled: boolean
  denoised: boolean
}

/** What a library remembers between one day and the next. */
export interface Settings extends Required<Pick<ScoringChoices, 'names' | 'layouts'>> {
  /** Who was labelling last. */
  rater: string | null
  blindness: Blindness
  theme: (typeof THEMES)[number]
  labClasses: ClassDefinition[]
  /** In their order on the screen. Empty until someone changes a track. */
  tracks: TrackSetting[]
  listening: Listening
}

export const DEFAULT_SETTINGS: Settings = {
  names: {},
  layouts: {},
  rater: null,
  blindness: 'none',
  theme: 'system',
  labClasses: [],
  tracks: [],
  listening: {
    autoplay: true,
    context: false,
    loop: false,
    speed: 1,
    levelled: true,
    denoised: false,
  },
}
