import { firstIndexWhere, type Interval } from './interval'

/** One moment, in seconds on the audio axis and on the PSG axis. */
export interface Anchor {
  audio: number
  psg: number
}

/**
 * Anchors in order, with straight lines between them. Two at one audio time make a jump, where the
 * recorder stalled and the PSG ran on. Outside the anchors both clocks run at the same pace.
 */
export type SyncMap = readonly Anchor[]

export function linearSyncMap(audioDuration: number, offset: number, driftPpm = 0): SyncMap {
  return [
    { audio: 0, psg: offset },
    { audio: audioDuration, psg: offset + audioDuration * (1 + driftPpm / 1e6) },
  ]
}

function convert(map: SyncMap, time: number, from: keyof Anchor, to: keyof Anchor): number {
  const next = firstIndexWhere(map, (anchor) => anchor[from] > time)
  const before = map[Math.max(next - 1, 0)]
  if (next === 0 || next === map.length) return before[to] + (time - before[from])
  const after = map[next]
  const share = (time - before[from]) / (after[from] - before[from])
  return before[to] + share * (after[to] - before[to])
}

export function toPsgTime(map: SyncMap, audioTime: number): number {
  return convert(map, audioTime, 'audio', 'psg')
}

/** A PSG time that falls in a jump has no sound of its own, and maps to the jump. */
export function toAudioTime(map: SyncMap, psgTime: number): number {
  return convert(map, psgTime, 'psg', 'audio')
}

export function ontoAudioAxis<T extends Interval>(map: SyncMap, interval: T): T {
  return {
    ...interval,
    start: toAudioTime(map, interval.start),
    end: toAudioTime(map, interval.end),
  }
}

export function allOntoAudioAxis<T extends Interval>(map: SyncMap, intervals: readonly T[]): T[] {
  return intervals.map((interval) => ontoAudioAxis(map, interval))
}

/** How much faster the PSG's clock runs than the recorder's, leaving jumps out. */
export function driftPpm(map: SyncMap): number {
  let audio = 0
  let psg = 0
  for (let i = 1; i < map.length; i++) {
    if (map[i].audio === map[i - 1].audio) continue
    audio += map[i].audio - map[i - 1].audio
    psg += map[i].psg - map[i - 1].psg
  }
  return audio === 0 ? 0 : (psg / audio - 1) * 1e6
}

/** Neither clock runs backwards, and the PSG's never stands still. */
export function isSyncMap(anchors: readonly Anchor[]): boolean {
  return (
    anchors.length > 0 &&
    anchors.slice(1).every(({ audio, psg }, i) => audio >= anchors[i].audio && psg > anchors[i].psg)
  )
}
