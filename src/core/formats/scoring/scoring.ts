import type { EventType, ScoredEvent, Stage, StageInterval } from '../../model/psg'
import type { StartClock } from '../../time/wall-clock'

/** What one scoring file or label track holds. Times count from `start`. */
export interface Scoring {
  kind: 'scoring' | 'labels'
  format: string
  /** Null where the file gives no clock time, and counts from the start of the recording. */
  start: StartClock | null
  duration: number
  /** In order of their starts. */
  events: ScoredEvent[]
  stages: StageInterval[]
  /** Names that mean nothing to Stertor. They are among the events, with the type `other`. */
  unknownNames: string[]
  warnings: string[]
}

/** What a name in a scoring stands for. */
export type Meaning = EventType | Stage

export type DateOrder = 'day-first' | 'month-first'

/** What the user has settled, where a file does not say. */
export interface ScoringChoices {
  /** By the name as `fold` gives it. These win over the built-in names. */
  names?: Readonly<Record<string, Meaning>>
  dateOrder?: DateOrder
}

/** A format that is text. To add one, write a file and list it in `formats.ts`. */
export interface ScoringFormat {
  id: string
  /** As a lab would call it. */
  name: string
  recognises(text: string): boolean
  /** Throws a FormatError that names the line and the value. */
  read(text: string, choices: ScoringChoices): Scoring
}
