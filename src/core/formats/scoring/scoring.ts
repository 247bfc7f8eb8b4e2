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
  /** Those of `warnings` that another file of the night can settle. */
  dateWarnings?: string[]
  /** The file dates the night, and its first row comes after midnight. */
  mayBeDatedEveningBefore?: boolean
  /** An hour with no rows, which the clock may have skipped. If `certain`, it has been taken out. */
  skippedHour?: { start: number; certain: boolean }
  /** For a table of no known make, whose columns the user may correct. */
  table?: TablePreview
}

export type TimeUnit = 'seconds' | 'milliseconds' | 'minutes'

/** Where a table holds what. Columns count from 0, and null means that there is none. */
export interface ColumnChoice {
  /** Only where the date has a column of its own. */
  date: number | null
  start: number | null
  end: number | null
  duration: number | null
  label: number | null
  stage: number | null
  /** Of the start and the end. All but `clock` count from the start of the recording. */
  startUnit: TimeUnit | 'epochs' | 'clock'
  durationUnit: TimeUnit
}

export interface TablePreview {
  /** The same for all tables with these columns, and free of their content. */
  layoutKey: string
  headers: string[]
  /** The first few. A column that identifies the patient is blank. */
  rows: string[][]
  columns: ColumnChoice
}

/** What a name in a scoring stands for. */
export type Meaning = EventType | Stage

export type DateOrder = 'day-first' | 'month-first'

/** What the user has settled, where a file does not say. */
export interface ScoringChoices {
  /** By the name as `fold` gives it. These win over the built-in names. */
  names?: Readonly<Record<string, Meaning>>
  /** Used only where the file allows both orders. */
  dateOrder?: DateOrder
  /** By `TablePreview.layoutKey`. */
  layouts?: Readonly<Record<string, ColumnChoice>>
}

/** A format that is text. To add one, write a file and list it in `formats.ts`. */
export interface ScoringFormat {
  id: string
  /** As a lab would call it. */
  name: string
  /** `text` may be only the head of the file. */
  recognises(text: string): boolean
  /** Throws a FormatError that names the line and the value. */
  read(text: string, choices: ScoringChoices): Scoring
}
