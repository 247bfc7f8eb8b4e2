import { isAsleep, isRespiratory, type ScoredEvent, type StageInterval } from '../model/psg'
import type { SoundAnalysis } from '../model/sound-analysis'
import { totalDuration, touching } from '../time/interval'
import { SECONDS_PER_HOUR } from '../time/wall-clock'

export interface AcousticIndices {
  /** Per hour in which breathing could be heard. Null where it never could: silence is not health. */
  apneasPerHour: number | null
  snoresPerHour: number | null
  /** The recorded time, without gaps. */
  hours: number
  judgedHours: number
}

export function acousticIndices(sound: SoundAnalysis): AcousticIndices {
  const hours = (sound.duration - totalDuration(sound.gaps)) / SECONDS_PER_HOUR
  const judgedHours = Math.max(0, hours - totalDuration(sound.inaudible) / SECONDS_PER_HOUR)
  const snores = sound.episodes.filter(({ acousticClass }) => acousticClass === 'snore')
  const rate = (count: number, over: number): number | null =>
    over * SECONDS_PER_HOUR >= 1 ? count / over : null
  return {
    apneasPerHour: rate(sound.apneas.length, judgedHours),
    snoresPerHour: rate(snores.length, hours),
    hours,
    judgedHours,
  }
}

export interface Ahi {
  perHour: number
  /** Without a hypnogram the hours are the recording's, which gives a lower figure. */
  of: 'sleep' | 'recording'
}

/** The scorer's apnea–hypopnea index. Null where no respiratory event was scored at all. */
export function scoredAhi(
  events: readonly ScoredEvent[],
  stages: readonly StageInterval[],
  recordingSeconds: number,
): Ahi | null {
  const respiratory = events.filter(({ type }) => isRespiratory(type))
  const sleep = stages.filter(({ stage }) => isAsleep(stage))
  if (respiratory.length === 0 || recordingSeconds <= 0) return null
  if (sleep.length === 0) {
    return { perHour: (respiratory.length / recordingSeconds) * SECONDS_PER_HOUR, of: 'recording' }
  }
  const inSleep = respiratory.filter((event) => touching(sleep, event).length > 0)
  return { perHour: (inSleep.length / totalDuration(sleep)) * SECONDS_PER_HOUR, of: 'sleep' }
}
