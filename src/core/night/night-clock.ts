import type { Study } from '../model/study'
import type { Interval } from '../time/interval'
import { toAudioTime, toPsgTime } from '../time/sync-map'
import { SECONDS_PER_DAY, formatTimeOfDay, timeOfDay } from '../time/wall-clock'

/** The lab's clock along the sound, in seconds after the first midnight. Without one it counts from 0. */
export interface NightClock {
  at(audioTime: number): number
  audioTimeOf(clock: number): number
}

export function nightClock({
  start,
  psg,
  sync,
}: Pick<Study, 'start' | 'psg' | 'sync'>): NightClock {
  const isPsgClock = psg?.start && sync?.status === 'synced'
  const origin = (isPsgClock ? psg.start : start)?.timeOfDay ?? 0
  const map = isPsgClock ? sync.anchors : [{ audio: 0, psg: 0 }]
  return {
    at: (time) => origin + toPsgTime(map, time),
    audioTimeOf: (clock) => toAudioTime(map, clock - origin),
  }
}

export function clockText(clock: NightClock, audioTime: number, decimals = 0): string {
  return formatTimeOfDay(clock.at(audioTime), decimals)
}

const TYPED_TIME =
  /^(\d{1,2})(?:[:.h ]?(\d\d)(?:[:. ]?(\d\d(?:[.,]\d+)?))?)?\s*(?:([ap])\.?m\.?)?$/i

/** Reads `2:15`, `02:15:30`, `0215` and `2:15 am`. Null where the night has no such time. */
export function typedAudioTime(text: string, clock: NightClock, night: Interval): number | null {
  const match = TYPED_TIME.exec(text.trim())
  if (!match) return null
  const [, hours, minutes = '0', seconds = '0', half] = match
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : Number(hours)
  const wanted = timeOfDay(hour, Number(minutes), Number(seconds.replace(',', '.')))
  if (wanted === null) return null
  // The minute in which the night starts belongs to it.
  const first = Math.floor(clock.at(night.start) / 60) * 60
  const time = clock.audioTimeOf(
    wanted + Math.ceil((first - wanted) / SECONDS_PER_DAY) * SECONDS_PER_DAY,
  )
  return time <= night.end ? Math.max(night.start, time) : null
}
