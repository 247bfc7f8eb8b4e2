import { sum } from '../dsp/statistics'
import type { StageInterval } from '../model/psg'
import { MAX_APNEA_SECONDS, type SoundAnalysis } from '../model/sound-analysis'
import type { Sync } from '../model/sync'
import {
  byStart,
  duration,
  joinNear,
  overlap,
  totalDuration,
  touching,
  without,
  type Interval,
} from '../time/interval'
import { allOntoAudioAxis } from '../time/sync-map'
import { counted } from '../words'
import { WINDOW_SECONDS } from './grid'
import type { SeverityFeatures } from './types'

/** At an AHI of 5, less than this holds hardly one event. */
const LEAST_MINUTES = 15

/** Where breathing is mostly not heard, what is heard no longer stands for the night. */
const MOST_INAUDIBLE_SHARE = 0.5

/** A seam between two files, or a clock's drift, is too short to cost a window. */
const SLACK_SECONDS = 0.5

export interface ScopedNight extends Pick<SoundAnalysis, 'duration' | 'gaps' | 'inaudible'> {
  psg: { stages: readonly StageInterval[] } | null
  sync: Pick<Sync, 'status' | 'anchors'> | null
}

export interface Scope extends Pick<SeverityFeatures, 'scope' | 'scopeNote'> {
  /** On the audio axis, each a whole number of windows long. */
  stretches: Interval[]
  /** Why the night is too poor to judge, or null. */
  reason: string | null
}

function byStage(night: ScopedNight): Omit<Scope, 'reason'> {
  const { psg, sync } = night
  const whole = [{ start: 0, end: night.duration }]
  const wholeNight = (why: string): Omit<Scope, 'reason'> => ({
    scope: 'whole night',
    scopeNote: `${why}, so the whole night was used, and not only N2 and N3 sleep.`,
    stretches: whole,
  })
  // Some scorings mark only waking, or only REM.
  const stages = psg?.stages.filter(({ stage }) => stage === 'N2' || stage === 'N3') ?? []
  if (stages.length === 0) return wholeNight('There is no hypnogram with N2 or N3')
  if (sync?.status !== 'synced') return wholeNight('The sync with the hypnogram is uncertain')
  const asleep = joinNear(allOntoAudioAxis(sync.anchors, stages).sort(byStart), SLACK_SECONDS)
  return {
    scope: 'N2 and N3',
    scopeNote: 'Only the sound of N2 and N3 sleep was used.',
    stretches: without(whole, without(whole, asleep)),
  }
}

function inWholeWindows(stretches: readonly Interval[]): Interval[] {
  return stretches.flatMap((stretch) => {
    const windows = Math.floor((duration(stretch) + SLACK_SECONDS) / WINDOW_SECONDS)
    return windows === 0 ? [] : [{ ...stretch, end: stretch.start + windows * WINDOW_SECONDS }]
  })
}

/** Which sound of a night its severity is judged on. */
export function scopeOf(night: ScopedNight): Scope {
  const staged = byStage(night)
  const breaks = night.gaps.filter((gap) => duration(gap) > SLACK_SECONDS)
  const recorded = without(staged.stretches, breaks)
  // A shorter silence may be an apnea after all, and is left to the method.
  const unheard = night.inaudible.filter((silence) => duration(silence) > MAX_APNEA_SECONDS)
  const stretches = inWholeWindows(without(recorded, unheard))

  const inaudibleSeconds = sum(
    recorded.flatMap((part) => touching(night.inaudible, part).map((near) => overlap(near, part))),
  )
  const inaudibleShare = inaudibleSeconds / totalDuration(recorded)
  const minutes = Math.round(totalDuration(stretches) / 60)
  const what = staged.scope === 'whole night' ? 'the night' : 'N2 and N3 sleep'
  const reason =
    inaudibleShare > MOST_INAUDIBLE_SHARE
      ? `Breathing cannot be heard in ${Math.round(100 * inaudibleShare)}% of ${what}, so apneas would go unnoticed.`
      : minutes < LEAST_MINUTES
        ? `The sound has only ${counted(minutes, 'usable minute')} of ${what}, and ${LEAST_MINUTES} are needed.`
        : null
  return { ...staged, stretches, reason }
}
