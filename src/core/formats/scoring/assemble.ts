import { FormatError } from '../../errors'
import { MAX_STATED_SECONDS } from '../../limits'
import { isRespiratory, type ScoredEvent, type StageInterval } from '../../model/psg'
import { byStart, firstIndexWhere, type Interval } from '../../time/interval'
import { formatDuration } from '../../time/wall-clock'
import { fold } from '../fold'
import { builtInMeaning, isStage } from './names'
import type { Meaning, Scoring, ScoringChoices } from './scoring'
import { disjointStages, EPOCH_SECONDS } from './stages'

export interface Named {
  /** "line 12" or "event 3", for a message. */
  place: string
  label: string
  /** Where the format says what the name means, as with a stage's code. */
  meaning?: Meaning | null
}

/** An event or a stage, as a file lists it. A stage of no length lasts until the next. */
export interface Entry extends Named, Interval {}

export interface Draft extends Partial<Omit<Scoring, 'events' | 'stages' | 'unknownNames'>> {
  format: string
  entries: Entry[]
}

function checkTimes({ place, start, end }: Entry): void {
  const advice = 'Correct it, or export the scoring again.'
  if (!(Math.abs(start) <= MAX_STATED_SECONDS && Math.abs(end) <= MAX_STATED_SECONDS)) {
    throw new FormatError(`${place} lies over a month from the start. ${advice}`)
  }
  if (end < start) {
    const seconds = +(start - end).toPrecision(6)
    throw new FormatError(`${place} ends ${seconds} s before it starts. ${advice}`)
  }
}

function chosenMeaning(label: string, { names = {} }: ScoringChoices): Meaning | null {
  const key = fold(label)
  return Object.hasOwn(names, key) ? names[key] : null
}

function withLengths(stages: StageInterval[], statedDuration: number): StageInterval[] {
  stages.sort(byStart)
  return stages.map((stage) => {
    if (stage.end > stage.start) return stage
    const next = stages.at(firstIndexWhere(stages, ({ start }) => start > stage.start))
    const lastEnd = statedDuration > stage.start ? statedDuration : stage.start + EPOCH_SECONDS
    return { ...stage, end: next?.start ?? lastEnd }
  })
}

/** Sums of decimals leave dust in the last bits. */
function toMicroseconds(seconds: number): number {
  return Math.round(seconds * 1e6) / 1e6 + 0
}

export function lastEnd(intervals: readonly Interval[], atLeast = 0): number {
  return intervals.reduce((last, { end }) => Math.max(last, end), atLeast)
}

/** Gives the entries their meanings, and sorts them into events and stages. */
export function assemble({ entries, ...draft }: Draft, choices: ScoringChoices): Scoring {
  const { kind = 'scoring', start = null, duration = 0 } = draft
  const isLabelTrack = kind === 'labels'
  const builtIn = new Map<string, Meaning | null>()
  const unknownNames = new Map<string, string>()
  const events: ScoredEvent[] = []
  const listed: StageInterval[] = []

  checkTimes({ place: 'its end', label: '', start: 0, end: duration })
  for (const entry of entries) {
    checkTimes(entry)
    const { label } = entry
    if (!builtIn.has(label)) builtIn.set(label, builtInMeaning(label))
    const meaning = chosenMeaning(label, choices) ?? entry.meaning ?? builtIn.get(label) ?? null
    if (meaning === null && label !== '' && !unknownNames.has(fold(label))) {
      unknownNames.set(fold(label), label)
    }
    const times = isLabelTrack
      ? { start: entry.start, end: entry.end }
      : { start: toMicroseconds(entry.start), end: toMicroseconds(entry.end) }
    if (meaning === null || !isStage(meaning))
      events.push({ type: meaning ?? 'other', ...times, label })
    else if (isLabelTrack) events.push({ type: 'other', ...times, label })
    else listed.push({ stage: meaning, ...times })
  }

  const { stages, disputedSeconds } = disjointStages(withLengths(listed, duration))
  const warnings = [...(draft.warnings ?? [])]
  if (disputedSeconds > 0) {
    warnings.push(`Stages overlap for ${formatDuration(disputedSeconds)}; the later one was used.`)
  }
  const instants = events.filter((event) => isRespiratory(event.type) && event.end === event.start)
  if (instants.length > 0) {
    warnings.push(`No length is given for ${instants.length} of the apneas and hypopneas.`)
  }
  const nameless = events.filter(({ label }) => label === '')
  if (nameless.length > 0) warnings.push(`No name is given for ${nameless.length} of the events.`)
  return {
    ...draft,
    kind,
    start,
    duration: lastEnd(events, lastEnd(stages, duration)),
    // A stable sort by the start alone keeps the tiers of a label track in their order.
    events: events.sort(isLabelTrack ? (a, b) => a.start - b.start : byStart),
    stages,
    unknownNames: [...unknownNames.values()],
    warnings,
  }
}
