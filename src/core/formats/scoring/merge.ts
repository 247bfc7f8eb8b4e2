import { isRespiratory, type ScoredEvent, type StageInterval } from '../../model/psg'
import { byStart, firstIndexWhere, joinNear, touching } from '../../time/interval'
import { formatDuration } from '../../time/wall-clock'
import { fold } from '../fold'
import { filledFrom, type Hypnogram } from './stages'

/** One export cuts an event's times to whole seconds where another keeps the fraction. */
const COPY_TOLERANCE_SECONDS = 1.5

export interface Scored {
  events: ScoredEvent[]
  stages: StageInterval[]
}

function hasCopyIn(ordered: readonly ScoredEvent[], event: ScoredEvent): boolean {
  const from = firstIndexWhere(
    ordered,
    ({ start }) => start >= event.start - COPY_TOLERANCE_SECONDS,
  )
  const to = firstIndexWhere(ordered, ({ start }) => start > event.start + COPY_TOLERANCE_SECONDS)
  return ordered
    .slice(from, to)
    .some(
      ({ type, end, label }) =>
        type === event.type &&
        Math.abs(end - event.end) <= COPY_TOLERANCE_SECONDS &&
        (type !== 'other' || fold(label) === fold(event.label)),
    )
}

/** Those of `more` that are not among the ordered events of `kept` already. */
function withoutCopies(kept: readonly ScoredEvent[], more: readonly ScoredEvent[]): ScoredEvent[] {
  return more.filter((event) => !hasCopyIn(kept, event))
}

/** Joins scorings that lie on one axis. Where they say the same or disagree, the earlier wins. */
export function merge(scorings: readonly Scored[]): Scored & { warnings: string[] } {
  let events: ScoredEvent[] = []
  let hypnogram: Hypnogram = { stages: [], disputedSeconds: 0 }
  let rivals = 0
  for (const scoring of scorings) {
    const added = withoutCopies(events, scoring.events)
    const taken = joinNear(events.filter(({ type }) => isRespiratory(type)))
    rivals += added.filter(
      (event) => isRespiratory(event.type) && touching(taken, event).length > 0,
    ).length
    events = [...events, ...added].sort(byStart)
    hypnogram = filledFrom(
      hypnogram,
      scoring.stages.filter(({ stage }) => stage !== 'unscored'),
    )
  }
  for (const { stages } of scorings) {
    hypnogram = filledFrom(
      hypnogram,
      stages.filter(({ stage }) => stage === 'unscored'),
    )
  }

  const warnings: string[] = []
  if (rivals > 0) {
    warnings.push(
      `The scorings differ on ${rivals} of the apneas and hypopneas, and both versions were kept. Remove one scoring if they are by two scorers.`,
    )
  }
  if (hypnogram.disputedSeconds > 0) {
    warnings.push(
      `The scorings differ on the stage for ${formatDuration(hypnogram.disputedSeconds)}. Remove one of them to choose.`,
    )
  }
  return { events, stages: hypnogram.stages, warnings }
}
