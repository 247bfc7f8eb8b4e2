import type { Study } from '../model/study'
import { toPsgTime } from '../time/sync-map'
import { movedBy, timeOfDayDifference, type StartClock } from '../time/wall-clock'

/** What the lab's clock showed at an audio time: the PSG's once they are in sync, else the recorder's. */
export function clockAt(
  study: Pick<Study, 'start' | 'psg' | 'sync'>,
  audioTime: number,
): StartClock | null {
  const { psg, sync, start } = study
  if (psg?.start && sync?.status === 'synced')
    return movedBy(psg.start, toPsgTime(sync.anchors, audioTime))
  return start && movedBy(start, audioTime)
}

/** PSG time less audio time, going by the times of day alone, since dates are often wrong. */
export function offsetByClocks(sound: StartClock | null, psg: StartClock | null): number | null {
  return sound && psg && timeOfDayDifference(psg.timeOfDay, sound.timeOfDay)
}
