import { driftPpm, toPsgTime, type SyncMap } from '../time/sync-map'
import { formatDuration } from '../time/wall-clock'

/** Up to here an offset is given in seconds, to the hundredth. */
const MAX_EXACT_SECONDS = 600

/** A sync map in a sentence. */
export function describeMap(map: SyncMap): string {
  const offset = toPsgTime(map, 0)
  const size = Math.abs(offset)
  const lead = size < MAX_EXACT_SECONDS ? `${size.toFixed(2)} s` : formatDuration(size)
  const drift = Math.round(driftPpm(map))
  const stalls = map.slice(1).flatMap((anchor, i) => {
    const before = map[i]
    return anchor.audio === before.audio
      ? [
          `stalls for ${(anchor.psg - before.psg).toFixed(1)} s after ${formatDuration(anchor.audio)}`,
        ]
      : []
  })
  const facts = [
    `starts ${lead} ${offset < 0 ? 'before' : 'after'} the PSG`,
    ...(drift === 0 ? [] : [`runs ${Math.abs(drift)} ppm ${drift < 0 ? 'fast' : 'slow'}`]),
    ...stalls,
  ]
  return `The sound ${new Intl.ListFormat('en-GB').format(facts)}.`
}
