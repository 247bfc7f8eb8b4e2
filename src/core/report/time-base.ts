import { isAsleep, type StageInterval } from '../model/psg'
import type { Study } from '../model/study'
import { byStart, joinNear, totalDuration, without, type Interval } from '../time/interval'
import { allOntoAudioAxis } from '../time/sync-map'
import { formatDuration } from '../time/wall-clock'

/** With less than this a rate per hour is a guess. */
const MIN_JUDGED_SECONDS = 600

/** Breathing is easiest to hear where it is worst, so a small part of a night does not stand for the whole. */
const MIN_JUDGED_SHARE = 0.5

/** The time that a night's rates are counted over, on the audio axis. */
export interface TimeBase {
  /** Sleep where a hypnogram is in sync with the sound. */
  of: 'sleep' | 'recording'
  /** Empty unless `of` is sleep. */
  stages: StageInterval[]
  /** The recorded part of it. */
  recorded: Interval[]
  /** Those parts of `recorded` in which breathing can be heard. */
  judged: Interval[]
}

export function within(intervals: readonly Interval[], allowed: readonly Interval[]): Interval[] {
  return without(intervals, without([{ start: -Infinity, end: Infinity }], allowed))
}

export function timeBaseOf({ psg, sync, duration, gaps, inaudible }: Study): TimeBase {
  const sound = without([{ start: 0, end: duration }], gaps)
  const staged =
    psg && sync?.status === 'synced' ? allOntoAudioAxis(sync.anchors, psg.stages).sort(byStart) : []
  const stages = staged.filter(
    ({ stage, start, end }) => stage !== 'unscored' && end > 0 && start < duration,
  )
  const asleep = joinNear(
    stages.filter(({ stage }) => isAsleep(stage)),
    0.01,
  )
  const recorded = stages.length > 0 ? within(sound, asleep) : sound
  return {
    of: stages.length > 0 ? 'sleep' : 'recording',
    stages,
    recorded,
    judged: without(recorded, inaudible),
  }
}

/** Why nothing can be counted. Null where enough was heard. */
export function tooLittleHeard({ of, recorded, judged }: TimeBase): string | null {
  const [all, heard] = [totalDuration(recorded), totalDuration(judged)]
  const needed = `${formatDuration(MIN_JUDGED_SECONDS)} are needed`
  if (all < MIN_JUDGED_SECONDS)
    return `The sound covers only ${formatDuration(all)}${of === 'sleep' ? ' of sleep' : ''}, and ${needed}.`
  if (heard === 0) return 'No breathing can be heard in this recording.'
  return heard < MIN_JUDGED_SECONDS
    ? `Breathing can be heard for only ${formatDuration(heard)}, and ${needed}.`
    : null
}

/** Why apneas cannot be counted. Null where they can. */
export function tooPoorForApneas(base: TimeBase): string | null {
  const share = totalDuration(base.judged) / totalDuration(base.recorded)
  const tooPatchy = `Breathing can be heard in only ${Math.floor(100 * share)}% of the ${base.of}, and ${100 * MIN_JUDGED_SHARE}% is needed.`
  return tooLittleHeard(base) ?? (share < MIN_JUDGED_SHARE ? tooPatchy : null)
}
